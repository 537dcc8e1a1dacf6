"""A document from a file or a tracker, whichever a place is."""

from collections.abc import Iterable
from pathlib import Path

from analysis.io.document import Document
from analysis.io.remote.addresses import Address, is_address, parse_address
from analysis.io.remote.tokens import without_credentials
from analysis.io.source import Source
from analysis.progress import Progress, no_progress


def open_document(
    place: str | Path, tracker: str | None = None, progress: Progress = no_progress
) -> Document:
    """`tracker` is its kind, for an address that does not show it."""
    if not is_address(place):
        return Document.from_file(Path(place), progress)
    return _fetched(without_credentials(str(place)), tracker, progress)


def place_of(source: Source) -> str:
    """Its tracker's address or its file's path. Empty for pasted data and examples."""
    return source.origin.address if source.origin else source.path


def addresses_of(sources: Iterable[Source | None]) -> list[Address]:
    origins = (each.origin for each in sources if each and each.origin)
    return list(dict.fromkeys(Address(each.address, each.tracker) for each in origins))


def open_source(source: Source, progress: Progress = no_progress) -> Document:
    """As it is now. Only a source with an origin is ever looked for on the network."""
    if source.origin:
        return _fetched(source.origin.address, source.origin.tracker, progress)
    return Document.from_file(Path(source.path), progress)


def _fetched(url: str, tracker: str | None, progress: Progress) -> Document:
    # The HTTP library is loaded only now.
    from analysis.io.remote.fetching import fetch

    return fetch(parse_address(url, tracker), progress)
