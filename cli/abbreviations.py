"""A shortened flag keeps its meaning when a later flag starts with the same letters."""

import argparse
from typing import Any

_ADDED_IN_LATER_RELEASES = (
    "--all-sets --blanks --data-set --direction --heading-row --language --phases --put-back "
    "--refit --separator",
    "--ahead --closed-column --days-off --earlier --fix-pace --max-new --max-open --no-criteria "
    "--on --release --require --skip-rejected --system-column --test-effort --tracker",
)
"""Those that would make an abbreviation from an earlier release ambiguous."""
_RELEASE_OF = {
    flag: release
    for release, flags in enumerate(_ADDED_IN_LATER_RELEASES, 1)
    for flag in flags.split()
}


class StableParser(argparse.ArgumentParser):
    # argparse has no public way to settle an ambiguous prefix.
    def _get_option_tuples(self, option_string: str) -> list[Any]:
        matches = super()._get_option_tuples(option_string)
        first = min((_RELEASE_OF.get(match[1], 0) for match in matches), default=0)
        oldest = [match for match in matches if _RELEASE_OF.get(match[1], 0) == first]
        return oldest if len(oldest) == 1 else matches
