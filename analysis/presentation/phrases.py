"""Small pieces of sentences."""

import re

_STATUS_WORDS = {"ok": "fitted", "not-applicable": "not applicable"}


def percent(share: float) -> str:
    return f"{100 * share:g}%"


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def without_flags(text: str) -> str:
    """For readers who have no command line: a remark names its flag in brackets."""
    return re.sub(r" \(--[^)]*\)", "", text)


def status_word(status: str) -> str:
    return _STATUS_WORDS.get(status, status)
