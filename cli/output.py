"""Blocks as readable text, values as strict JSON, and messages on standard error."""

import json
import math
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from analysis.errors import for_terminal, prefixed
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Section, Table
from analysis.presentation.plot_numbers import as_table
from analysis.progress import Progress, no_progress
from cli.streams import print_message, printable

WIDEST_TEXT = 100
PROGRESS_SECONDS = 0.25


def print_blocks(blocks: Iterable[Block | Section]) -> None:
    print(render_text(blocks))


def print_json(value: Mapping[str, object]) -> None:
    print(json.dumps(_strict(value), indent=2, allow_nan=False))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print_message(prefixed("Warning: ", warning))


def render_text(blocks: Iterable[Block | Section]) -> str:
    """Plots have no text form, and are left out."""
    return "\n\n".join(filter(None, map(_render, blocks)))


def view_section(title: str, blocks: Iterable[Block]) -> Section:
    """With its plots as tables."""
    return Section(title, tuple(b if isinstance(b, Paragraph) else as_table(b) for b in blocks))


def views_json(shown: Mapping[str, Iterable[Block]]) -> dict[str, object]:
    return {"views": {id: list(map(block_json, shown[id])) for id in shown}} if shown else {}


def block_json(block: Block) -> dict[str, object]:
    if isinstance(block, Paragraph):
        return {"text": block.text}
    table = as_table(block)
    columns = [
        {"heading": each.heading, "values": each.values}
        | ({"dates": each.all_texts()} if each.calendar else {})
        for each in table.columns
    ]
    return {"title": table.title, "columns": columns, "note": table.note}


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """A line that keeps a watching user informed, and is wiped at the end."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    width = shutil.get_terminal_size().columns - 1
    shown_at = time.monotonic()

    def write(line: str) -> None:
        print(line[:width].ljust(width), end="\r", file=sys.stderr, flush=True)

    def show(share: float, step: str) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at >= PROGRESS_SECONDS:
            shown_at = time.monotonic()
            write(f"{share:4.0%} {printable(step)}")

    try:
        yield show
    finally:
        write("")


def _render(block: Block | Section) -> str:
    match block:
        case Section(title, blocks):
            heading = printable(title)
            return f"{heading}\n{'=' * len(heading)}\n\n{render_text(blocks)}"
        case Paragraph(text, offer=offer):
            return _wrap(for_terminal(text)) + (
                f"\n{_wrap(f'{offer.label}: {offer.option}')}" if offer else ""
            )
        case Plot():
            return ""
        case _:
            return _render_table(as_table(block))


def _render_table(table: Table) -> str:
    rows = zip(*map(_aligned_cells, table.columns), strict=True)
    lines = [_wrap(table.title), *("  ".join(row).rstrip() for row in rows), _wrap(table.note)]
    return "\n".join(filter(None, lines))


def _aligned_cells(column: Column) -> list[str]:
    cells = [printable(cell) for cell in (column.heading, *column.all_texts())]
    width = max(map(len, cells))
    is_text = all(cell is None or isinstance(cell, str) for cell in column.values)
    heading, *body = (cell.ljust(width) if is_text else cell.rjust(width) for cell in cells)
    return [heading, "-" * width, *body]


def _wrap(text: str) -> str:
    return textwrap.fill(printable(text), WIDEST_TEXT, break_on_hyphens=False)


def _strict(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
