"""Standard output on consoles that lack some letters, and in pipes that close early."""

import codecs
import errno
import io
import os
import sys
import unicodedata

from analysis.errors import for_terminal

_PLAINER = "failcast.plainer"
_DASHES = dict.fromkeys(map(ord, "\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}"), "-")


def tolerate_any_encoding() -> None:
    """A letter that the console lacks becomes a plainer one, as "²" becomes "2", or else "?"."""
    codecs.register_error(_PLAINER, _plainer)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors=_PLAINER)


def is_closed_pipe(error: OSError) -> bool:
    # Windows calls writing to one an invalid argument.
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def fall_silent() -> None:
    """Python flushes both streams once more as it exits, and would complain again."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(nowhere, stream.fileno())


def _plainer(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    parts = unicodedata.normalize("NFKD", error.object[error.start].translate(_DASHES))
    return parts.encode("ascii", "ignore").decode() or "?", error.start + 1


def print_message(text: str) -> None:
    print(printable(for_terminal(text)), file=sys.stderr)


def printable(text: str) -> str:
    """Text from a file must not be able to drive the terminal."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else " " for letter in text)
