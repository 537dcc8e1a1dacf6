"""The examples as projects, ready to open."""

from dataclasses import replace

from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings
from analysis.io.document import Document
from analysis.io.examples import Example
from analysis.io.options import ReadOptions
from analysis.io.releases import read_releases
from analysis.progress import Progress, no_progress
from analysis.project.data_sets import project_of
from analysis.project.project import Project
from analysis.project.updating import update_project
from analysis.release.settings import Limit, ReleaseSettings

LAST_WEEK, THIS_WEEK = "2026-05-03", "2026-05-10"
PLAN = ReleaseSettings(
    "2026-06-30", (Limit(12), Limit(0, severities=("Critical",)), Limit(6, within="2 weeks"))
)


def example_project(example: Example, progress: Progress = no_progress) -> Project:
    if example.place == "release":
        return _release_project(example, progress)
    reading = example.read()
    return Project(
        reading.record,
        reading.source,
        fitting=FitSettings(scatter="negative-binomial" if example.overdispersed else "poisson"),
        ranking=RankingSettings(example.end_point),
        place=example.place,
    )


def _release_project(example: Example, progress: Progress) -> Project:
    """The export read as of last week and then updated, which records both verdicts."""
    # Without a path it is not reloaded, nor called out of date.
    document = Document(example.path.read_bytes(), None)
    document.name = example.title
    readings, _ = read_releases(document, ReadOptions(end=LAST_WEEK, skip_rejected=True))
    project = replace(project_of(readings), release=PLAN)
    assert project.source
    options = replace(project.source.options, end=THIS_WEEK)
    project = update_project(project, document, options, progress).project
    assert project.source
    return replace(
        project, source=replace(project.source, notes=(example.credit,)), place="release"
    )
