"""A shortened flag keeps its meaning when a later flag starts with the same letters."""

import argparse
from typing import Any

_ADDED_LATER = frozenset(
    {
        "--all-sets",
        "--blanks",
        "--data-set",
        "--direction",
        "--heading-row",
        "--language",
        "--phases",
        "--put-back",
        "--refit",
        "--separator",
    }
)
"""Those that would make an abbreviation from the first release ambiguous."""


class StableParser(argparse.ArgumentParser):
    # argparse has no public way to settle an ambiguous prefix.
    def _get_option_tuples(self, option_string: str) -> list[Any]:
        matches = super()._get_option_tuples(option_string)
        earlier = [match for match in matches if match[1] not in _ADDED_LATER]
        return earlier if len(earlier) == 1 else matches
