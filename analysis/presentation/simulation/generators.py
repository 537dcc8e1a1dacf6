"""Generators and samplers in words."""

from collections.abc import Sequence

from analysis.presentation.blocks import Column, Table
from analysis.presentation.numbers import format_number, format_time
from analysis.simulation.generators import Generator
from analysis.simulation.paths import Stop
from analysis.wording import counted


def generator_table(generators: Sequence[Generator]) -> Table:
    columns = (
        Column("Generator", [each.name for each in generators]),
        Column("Process", [process_in_words(each) for each in generators]),
        Column("Parameters", [parameters_in_words(each) for each in generators]),
    )
    notes = " ".join(f"{each.name}: {note}" for each in generators for note in each.notes)
    return Table("Generators", columns, tuple(each.id for each in generators), notes)


def process_in_words(generator: Generator) -> str:
    process = "pure death" if generator.pure_death else "pure birth"
    return f"{process}, {'finite' if generator.finite else 'infinite'}"


def parameters_in_words(generator: Generator) -> str:
    return ", ".join(
        f"{symbol} = {format_number(value, digits=5)}"
        for symbol, value in generator.parameters.items()
    )


def stop_in_words(stop: Stop, unit: str | None) -> str:
    stops = [counted(stop.failures, "failure")] if stop.failures else []
    stops += [format_time(stop.until, unit)] if stop.until else []
    return " or ".join(stops) + (", whichever comes first" if len(stops) > 1 else "")


def sampler_in_words(step: float | None, unit: str | None) -> str:
    return "exact sampler" if step is None else f"steps of {format_time(step, unit)}"
