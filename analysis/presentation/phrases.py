"""Small pieces of sentences."""

_STATUS_WORDS = {"ok": "fitted", "not-applicable": "not applicable"}


def percent(share: float) -> str:
    return f"{100 * share:g}%"


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def status_word(status: str) -> str:
    return _STATUS_WORDS.get(status, status)
