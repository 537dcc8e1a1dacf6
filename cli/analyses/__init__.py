"""The commands of the special analyses."""

from importlib import import_module
from importlib.util import find_spec

from analysis.presentation.analyses.catalog import ANALYSES
from cli.command import Commands


def register(commands: Commands, id: str) -> None:
    """An analysis that reads its data in its own way has a module here, named by its id."""
    module = id if find_spec(f".{id}", __package__) else "standard"
    import_module(f".{module}", __package__).COMMAND(ANALYSES[id]).register(commands)
