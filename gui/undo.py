"""The undo history: whole projects that share what has not changed, within a budget of memory."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import fields

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoCommand, QUndoStack

from analysis.data.record import Cell, FailureRecord
from analysis.project.project import Project

MOST_STEPS = 200
MOST_BYTES = 85_000_000
"""Of data beyond the present project's. The latest step is kept whatever its size."""
_STORED = {each.name for each in fields(FailureRecord)}

Apply = Callable[[Project | None], None]


class UndoHistory(QUndoStack):
    def __init__(self, parent: QObject, apply: Apply) -> None:
        super().__init__(parent, undoLimit=MOST_STEPS)
        self._apply = apply
        self._extendable: _Step | None = None

    def record(
        self, label: str, before: Project | None, after: Project, extendable: bool = False
    ) -> None:
        """Make the change. A run of extendable ones with the same label is undone as one."""
        # Not by QUndoCommand.mergeWith: PySide never frees the commands that it absorbs.
        step = self._extendable
        if extendable and step and step.text() == label and not self.canRedo():
            step.after = after
        else:
            step = _Step(self._apply, label, before, after)
            self._extendable = step if extendable else None
            self.push(step)
            self._economise(after)
        self._apply(after)

    def end_run(self) -> None:
        self._extendable = None

    def forget(self) -> None:
        self.end_run()
        self.clear()

    def _economise(self, present: Project) -> None:
        steps = [s for i in range(self.count()) if isinstance(s := self.command(i), _Step)]
        in_use = set(_records(present))
        for record in set(_records(steps[-1].before)) - in_use:
            # Running totals and the like are worked out again if the record comes back.
            for name in vars(record).keys() - _STORED:
                vars(record).pop(name, None)
        seen, size = dict(_parts(present)), 0
        for kept, step in enumerate(reversed(steps)):
            more = {key: each for key, each in _parts(step.before) if key not in seen}
            seen |= more
            size += sum(more.values())
            if kept and size > MOST_BYTES:
                self._keep_only(steps[-kept:])
                return

    def _keep_only(self, steps: list["_Step"]) -> None:
        """A QUndoStack cannot drop its oldest commands on request."""
        copies = [_Step(self._apply, s.text(), s.before, s.after) for s in steps]
        self.forget()
        for step in copies:
            self.push(step)


class _Step(QUndoCommand):
    def __init__(self, apply: Apply, label: str, before: Project | None, after: Project) -> None:
        super().__init__(label)
        self._apply, self.before, self.after = apply, before, after
        self._undone = False

    def redo(self) -> None:
        # Pushing a command also calls this.
        if self._undone:
            self._apply(self.after)

    def undo(self) -> None:
        self._undone = True
        self._apply(self.before)


def _records(project: Project | None) -> Iterator[FailureRecord]:
    for each in (project, *project.others) if project else ():
        yield from {each.record, each.filtered, each.selected}


def _parts(project: Project | None) -> Iterator[tuple[object, int]]:
    """The bytes of each part that projects can share, with a key that tells it from the rest."""
    for record in _records(project):
        for array in (record.lengths, record.counts):
            yield id(array), array.nbytes
        for cells in record.columns.values():
            yield id(cells), sys.getsizeof(cells)
    for each in (project, *project.others) if project else ():
        # Edits copy a column but not its cells: only another reading brings new ones.
        for heading, cells in each.record.columns.items():
            yield (id(each.source), heading), _size_of_cells(cells)


def _size_of_cells(cells: tuple[Cell, ...]) -> int:
    sample = cells[:: len(cells) // 8 + 1]
    return len(cells) * sum(map(sys.getsizeof, sample)) // max(len(sample), 1)
