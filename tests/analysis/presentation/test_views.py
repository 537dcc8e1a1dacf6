"""Every view, on ordinary and awkward data."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.evaluation import result as result_module
from analysis.evaluation.result import assess
from analysis.evaluation.settings import RankingSettings
from analysis.presentation.blocks import Paragraph, Plot, Table
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import context_of
from analysis.presentation.data import data_summary, data_table, trend_verdict
from analysis.presentation.plot_numbers import plot_numbers
from analysis.presentation.ranking import ranking_settings_table, ranking_table
from analysis.presentation.views import VIEWS
from analysis.project.project import Project
from tests.made_up_records import AWKWARD, growing_counts, growing_times

MODELS = (
    "jelinski-moranda",
    "littlewood-verrall-linear",
    "goel-okumoto",
    "duane",
    "brooks-motley-binomial",
    "autoregressive",
)
RECORDS = {"times": growing_times(), "counts": growing_counts(), **AWKWARD}


def everything(context):
    yield from (data_summary(context.record), trend_verdict(context.record), data_table(context))
    yield from (
        *ranking_conclusion(context),
        ranking_table(context),
        ranking_settings_table(context),
    )
    for view in VIEWS.values():
        yield from view.describe(context)


def check(block):
    if isinstance(block, Plot):
        assert all(each.x.shape == each.y.shape for each in block.series), block.title
        assert all(np.isfinite(each.x).all() for each in block.series), block.title
        assert block.y_range is None or block.y_range[0] < block.y_range[1]
        block = plot_numbers(block)
    if isinstance(block, Table):
        sizes = {len(column.values) for column in block.columns}
        assert len(sizes) == 1, block.title
        assert not block.row_keys or sizes == {len(block.row_keys)}
    words = block.text if isinstance(block, Paragraph) else f"{block.title} {block.note}"
    assert not {"nan", "inf", "None"} & set(words.replace(".", " ").split()), words


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", RECORDS)
def test_every_block_is_well_formed(name):
    record = RECORDS[name]
    results = [assess(record, model) for model in MODELS]
    for end in (2, None, record.points - 1):
        project = Project(record, ranking=RankingSettings(end))
        for block in everything(context_of(project, results, MODELS, "goel-okumoto")):
            check(block)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "record", [FailureRecord.from_gaps([]), FailureRecord.from_counts([]), growing_times()]
)
def test_views_work_before_any_result_has_arrived(record):
    for block in everything(context_of(Project(record))):
        check(block)


def test_moving_the_end_point_refits_nothing(monkeypatch):
    project = Project(growing_counts())
    results = [assess(project.selected, model) for model in MODELS]
    before = list(everything(context_of(project, results, selected="duane")))
    monkeypatch.delattr(result_module, "fit_prefixes")
    moved = context_of(replace(project, ranking=RankingSettings(18)), results, selected="duane")
    assert len(list(everything(moved))) >= len(VIEWS) < len(before)
    assert moved.ranking.ranked[0].scores.predictions == 6
