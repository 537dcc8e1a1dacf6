"""The kinds of setting that an analysis can declare. Each becomes a control and a flag."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial, reduce
from typing import Any, TypeVar

from analysis.presentation.phrases import percent
from analysis.project.project import Project

Whole = TypeVar("Whole", bound=Any)
Labels = Callable[[Project], Mapping[Any, str]]

_USUAL_LEVELS = (0.8, 0.9, 0.95)


@dataclass(frozen=True)
class Setting:
    """With a label it has a control in the window, and with help it has a flag."""

    path: str
    """Its place in the project, such as "growth.level"."""
    label: str = ""
    help: str = ""
    """A phrase, for the tooltip and the command's help."""
    _: KW_ONLY
    flag: str = ""
    """By default, the last part of the path with hyphens."""
    metavar: str | None = None
    default: str = ""
    """What holds if it is not given, in words."""
    shown: Callable[[Project], bool] = lambda project: True
    view: str = ""
    """The title of the only view that its control stands beside."""
    read: Callable[[Project], Any] | None = None
    write: Callable[[Project, Any], Project] | None = None
    """These two convert, where what the user sees or types is not what is stored."""

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    def stored(self, project: Project) -> Any:
        return reduce(getattr, self.path.split("."), project)

    def value(self, project: Project) -> Any:
        return (self.read or self.stored)(project)

    def applied(self, project: Project, value: Any) -> Project:
        if self.write:
            return self.write(project, value)
        return changed_part(project, self.path.rpartition(".")[0], **{self.name: value})


@dataclass(frozen=True, kw_only=True)
class Number(Setting):
    minimum: float = -math.inf
    maximum: float = math.inf
    whole: bool = False


@dataclass(frozen=True, kw_only=True)
class OneOf(Setting):
    labels: Labels
    parse: Callable[[str], object] = str
    choices: Collection[str] | None = None
    """Where they are the same for every project."""


@dataclass(frozen=True, kw_only=True)
class SomeOf(Setting):
    labels: Labels
    may_be_empty: bool = False


@dataclass(frozen=True)
class Switch(Setting):
    """On or off."""


@dataclass(frozen=True)
class Typed(Setting):
    """Free text, which `write` interprets."""


@dataclass(frozen=True, kw_only=True)
class Amounts(Setting):
    """A number for each of some names. It has a flag only."""

    repeated: bool = False


count_setting = partial(Number, minimum=1, whole=True)
"""Given a maximum and no default, its control is a spin box."""


def level_setting(path: str, label: str = "") -> OneOf:
    def labels(project: Project) -> dict[float, str]:
        return {each: percent(each) for each in sorted({*_USUAL_LEVELS, level.stored(project)})}

    meaning = "the confidence level of the two-sided intervals"
    level = OneOf(path, label, meaning, default="0.9", labels=labels, parse=float)
    return level


def changed_part(whole: Whole, path: str, **changes: Any) -> Whole:
    """A copy of nested dataclasses, with fields changed in the part at the dotted `path`."""
    if path:
        name, _, rest = path.partition(".")
        changes = {name: changed_part(getattr(whole, name), rest, **changes)}
    return replace(whole, **changes)
