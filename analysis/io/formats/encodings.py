"""From bytes to text with plain line ends."""

import codecs
import re
import unicodedata
from collections.abc import Sequence

from analysis.errors import InputError
from analysis.io.formats.code_pages import code_page_of
from analysis.io.limits import MAX_LINES, check_count
from analysis.io.questions import Question, quoted

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SAMPLE = 65_536
CONTROL_CODES = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00\ufeff\u200b\u200e\u200f]")


def decode(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding, "replace")
    except (LookupError, ValueError) as error:
        raise Question(
            f"{quoted(encoding)} is not a known text encoding.",
            "Give --encoding a name such as utf-8 or cp1252.",
        ) from error
    sample = text[:SAMPLE].rstrip("\x00") or text[:1]
    if len(CONTROL_CODES.findall(sample)) > len(sample) / 25 or text.startswith("%PDF"):
        raise InputError(
            "This is a binary file, not text or a workbook. Save the data as CSV or xlsx, or copy "
            "the table and paste it."
        )
    return plain_text(text)


def plain_text(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
    for line_end in "\r\x0c\x1a\x85\u2028":
        text = text.replace(line_end, "\n")
    check_count(text.count("\n"), MAX_LINES, "lines")
    if not text.isascii() or "\x00" in text or "\x1b" in text:
        text = unicodedata.normalize("NFC", INVISIBLE.sub("", text))
    return text


def encoding_of(content: bytes, names: Sequence[str]) -> str:
    """`names` are columns or cells that the user has named."""
    sample = content[:SAMPLE]
    for mark, encoding in BYTE_ORDER_MARKS:
        if sample.startswith(mark):
            return encoding
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 3 and min(even, odd) < len(sample) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    if content.isascii():
        return "utf-8"
    first = re.search(rb"[\x80-\xff]", content)
    begin = max(first.start() - 200, 0) if first else 0
    foreign = content[begin : begin + SAMPLE]
    as_utf8 = foreign.decode("utf-8", "replace")
    # A text in UTF-8 may have a flaw here and there.
    if as_utf8.count("\ufffd") <= sum(letter > "\x7f" for letter in as_utf8) / 5:
        return "utf-8"
    return code_page_of(foreign, names)
