"""Counts and lists in a sentence."""

from collections.abc import Iterable


def counted(count: float, noun: str) -> str:
    number = f"{count:,.0f}" if count >= 1000 else f"{count:z.4g}"
    return f"{number} {noun}{'s' * (number != '1')}"


def listed(items: Iterable[object], most: int = 12) -> str:
    """Such as "A, B and C", or "A, B and 5 others"."""
    texts = [str(item) for item in items]
    if len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1:,} others"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))
