"""The declaration of an analysis, from which its page, report section, command and JSON follow."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Generic, TypeVar

from analysis.presentation.analyses.settings import Setting
from analysis.presentation.blocks import Block, Paragraph
from analysis.presentation.scope import scope_words
from analysis.progress import Progress
from analysis.project.project import Project

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Findings(Generic[Result]):
    """A subclass adds what only the views need, such as the fits whose curves they draw."""

    result: Result
    """A dataclass of plain values. Scripts receive it, and its fields are the JSON's keys."""


Found = TypeVar("Found", bound=Findings[Any])


@dataclass(frozen=True)
class View(Generic[Found]):
    title: str
    describe: Callable[[Found], Sequence[Block]]
    """Leads with the answer."""
    prompt: str = ""
    """What the window says while there is nothing to describe."""


@dataclass(frozen=True, kw_only=True)
class Analysis(Generic[Found]):
    settings: tuple[Setting, ...]
    run: Callable[[Project, Progress], Found]
    """Raises InputError, with the cause, for a project that it cannot analyse."""
    views: tuple[View[Found], ...]
    data: Callable[[Project], object] = lambda project: (project.selected, project.first)
    """What the findings depend on besides the settings."""
    scope: Callable[[Project], str] = scope_words

    def inputs(self, project: Project) -> object:
        return self.data(project), [each.stored(project) for each in self.settings]

    def blocks(self, project: Project, findings: Found) -> tuple[Block, ...]:
        """The scope and then every view, without the paragraphs that an earlier view has."""
        blocks: list[Block] = [Paragraph(self.scope(project), "note")]
        for view in self.views:
            blocks += [each for each in view.describe(findings) if each not in blocks]
        return tuple(blocks)

    def json(self, project: Project, findings: Found) -> dict[str, object]:
        level = {each.name: each.stored(project) for each in self.settings if each.name == "level"}
        return {"scope": self.scope(project), **level, **asdict(findings.result)}
