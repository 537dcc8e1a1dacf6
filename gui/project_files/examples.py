"""The examples as projects, ready to open."""

from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings
from analysis.io.examples import Example
from analysis.project.project import Project


def example_project(example: Example) -> Project:
    reading = example.read()
    return Project(
        reading.record,
        reading.source,
        fitting=FitSettings(scatter="negative-binomial" if example.overdispersed else "poisson"),
        ranking=RankingSettings(example.end_point),
        place=example.place,
    )
