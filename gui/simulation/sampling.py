"""The settings that every page of the Simulation tab shares."""

from analysis.presentation.analyses.settings import Number, OneOf, count_setting
from analysis.project.project import Project
from analysis.simulation.generators import generator_ids, generator_name

_HIGHEST_SEED = 2**31 - 1

SAMPLING = (
    count_setting(
        "simulation.seed",
        "Seed",
        "the same seed always gives the same result",
        minimum=0,
        maximum=_HIGHEST_SEED,
        read=lambda project: min(project.simulation.seed, _HIGHEST_SEED),
    ),
    OneOf(
        "simulation.sampler.kind",
        "Sampler",
        "exact inverts the cumulative rate; stepped lets each short step of time hold a failure",
        labels=lambda _: {"exact": "Exact", "stepped": "Stepped"},
    ),
    Number(
        "simulation.sampler.step",
        "Time step",
        "the stepped sampler's dt, in the data's time unit",
        default="automatic",
        shown=lambda project: project.simulation.sampler.kind == "stepped",
    ),
)


def sampling_of(project: Project) -> object:
    return project.simulation.seed, project.simulation.sampler


def generator_labels(project: Project) -> dict[str, str]:
    return {each: generator_name(each) for each in generator_ids()}
