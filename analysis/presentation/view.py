"""A named view, of a ranking or of a forecast, for a front end to list and render."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from analysis.presentation.blocks import Block, Paragraph
from analysis.progress import Progress, no_progress

Blocks = tuple[Block, ...]
Context = TypeVar("Context")


@dataclass(frozen=True)
class ViewOf(Generic[Context]):
    id: str
    title: str
    build: Callable[[Context, Progress], Blocks]
    applies: Callable[[Context], bool] = lambda context: True
    otherwise: str = ""
    """What to say where it does not apply."""
    slow: bool = False
    """Whether it may have to fit something, and so belongs off the GUI thread."""
    per_model: bool = False
    """Whether it is about the selected model alone."""
    uses_reference: bool = False

    def describe(self, context: Context, progress: Progress = no_progress) -> Blocks:
        if self.applies(context):
            return self.build(context, progress)
        return (Paragraph(self.otherwise, "note"),) if self.otherwise else ()


def merged(title: str, *parts: ViewOf[Context]) -> ViewOf[Context]:
    """Several views on one page, which takes the id of the first and applies when that does."""

    def build(context: Context, progress: Progress) -> Blocks:
        shown = (part for part in parts if part.applies(context))
        return tuple(block for part in shown for block in part.build(context, progress))

    slow, ratio = any(p.slow for p in parts), any(p.uses_reference for p in parts)
    return replace(parts[0], title=title, build=build, slow=slow, uses_reference=ratio)
