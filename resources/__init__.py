"""Examples, icon and help."""

from pathlib import Path

RESOURCES = Path(__file__).parent
