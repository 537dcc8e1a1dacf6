"""The frame that the commands share: their parser, their timing, and the head of their JSON."""

import argparse
import time
from collections.abc import Callable, Mapping
from typing import TypeAlias, TypeVar, TypeVarTuple

from analysis.progress import Progress
from analysis.project.project import Project
from cli.catalog import COMMANDS
from cli.data_options import data_json
from cli.output import print_json, terminal_progress

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
Run = Callable[[argparse.Namespace], int | None]
"""May return an exit status."""
Inputs = TypeVarTuple("Inputs")
Result = TypeVar("Result")


def add_command(
    commands: Commands, name: str, run: Run, details: str = ""
) -> argparse.ArgumentParser:
    """Its description is the catalog's summary as a sentence, and then the details."""
    summary = COMMANDS[name]
    description = f"{summary[0].upper()}{summary[1:]}. {details}".strip()
    parser = commands.add_parser(name, help=summary, description=description)
    parser.set_defaults(run=run)
    return parser


def timed(job: Callable[[*Inputs, Progress], Result], *inputs: *Inputs) -> tuple[Result, float]:
    """The job's result and its seconds, with its progress shown meanwhile."""
    started = time.perf_counter()
    with terminal_progress() as progress:
        return job(*inputs, progress), time.perf_counter() - started


def print_results(project: Project | None, seconds: float, results: Mapping[str, object]) -> None:
    print_json({"data": project and data_json(project), "seconds": seconds, **results})
