"""The confidence level of an interval."""

from analysis.errors import InputError


def require_level(level: float, lowest: float = 0.5, highest: float = 0.99) -> None:
    """The default range suits intervals from simulation, whose far tails are too thin to read."""
    if not (lowest <= level <= highest and 0 < level < 1):
        raise InputError(
            f"The interval level is {level:g}. It must be between {lowest:g} and {highest:g}, "
            "such as 0.9."
        )
