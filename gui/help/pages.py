"""Where the manual's pages are, and what they are called."""

import re
from pathlib import Path

from resources import RESOURCES

INDEX = "README.md"


def manual_folder() -> Path:
    """The wheel and the bundle hold a copy of docs/ among the resources; a checkout does not."""
    packaged = RESOURCES / "help"
    return packaged if packaged.is_dir() else RESOURCES.parent / "docs"


def page_text(page: str) -> str:
    return (manual_folder() / page).read_text(encoding="utf-8")


def page_titles() -> dict[str, str]:
    """The index, and then the pages that it links to, in its order."""
    links = re.findall(r"\[([^]]+)\]\(([\w-]+\.md)\)", page_text(INDEX))
    present = {page: title for title, page in links if (manual_folder() / page).is_file()}
    return {INDEX: "Contents", **present}


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that one link works there and here."""
    return re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
