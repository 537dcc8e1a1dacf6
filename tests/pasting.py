"""Text read as the window reads the clipboard."""

from analysis.io.document import Document
from analysis.io.reading import AUTOMATIC, attempt
from analysis.progress import no_progress


def paste(text, options=AUTOMATIC, progress=no_progress):
    return attempt(Document.from_text(text), options, progress).reading()
