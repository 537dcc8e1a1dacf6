"""The Crow-AMSAA figures, the Duane plot, and the projection after delayed fixes."""

import numpy as np

from analysis.arrays import floats
from analysis.growth.assessment import GrowthFindings
from analysis.growth.crow_amsaa import CrowAmsaa
from analysis.growth.projection import Projection
from analysis.presentation.blocks import (
    Block,
    Column,
    Paragraph,
    Plot,
    Section,
    Series,
    Table,
    cautions,
)
from analysis.presentation.columns import time_column
from analysis.presentation.data import trend_verdict
from analysis.presentation.estimates import interval_columns
from analysis.presentation.numbers import format_number, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.precision import format_estimate, p_texts, p_value, rough_time
from analysis.wording import counted

TITLE = "Crow-AMSAA figures"
_SIGNIFICANCE = 0.05
_MODEL = "duane"


def growth_section(findings: GrowthFindings) -> Section:
    return Section(TITLE, (*plot_blocks(findings), *figure_tables(findings)))


def plot_blocks(findings: GrowthFindings) -> list[Block]:
    return [*_words(findings), _duane_plot(findings)]


def table_blocks(findings: GrowthFindings) -> list[Block]:
    return [*_words(findings), *figure_tables(findings)]


def figure_tables(findings: GrowthFindings) -> list[Table]:
    figures, projection = findings.figures, findings.projection
    fixes = [_fixes_table(figures, projection)] if projection else []
    return [_mtbf_table(figures), _parameter_table(figures), *fixes]


def growth_cautions(findings: GrowthFindings) -> list[str]:
    figures, doubts = findings.figures, []
    if (trend := trend_verdict(figures.record, _SIGNIFICANCE)).tone == "caution":
        doubts.append(trend.text)
    if figures.test.rejects(_SIGNIFICANCE):
        doubts.append(
            f"The {_test_name(figures)} test rejects the power law "
            f"({p_value(figures.test.p_value)}), so these figures and their bounds are in doubt. "
            "The test may have had several phases."
        )
    if findings.fault_in_modes:
        doubts.append(f"There is no projection. {findings.fault_in_modes}")
    return doubts


def _words(findings: GrowthFindings) -> list[Paragraph]:
    figures, projection = findings.figures, findings.projection
    unit, mtbf = figures.record.unit or "time units", figures.mtbf
    bounds = f"{percent(figures.level)} bounds"
    conclusion = sentences(
        "The MTBF at the end of the test is",
        f"{format_estimate(mtbf.value, mtbf.low, mtbf.high, unit=unit, interval=bounds)}.",
        f"The growth rate is {figures.growth_rate:z.2f}.",
        f"Once the {len(projection.fixes)} delayed fixes are made, it is "
        f"projected to be about {rough_time(projection.projected_mtbf, unit)}."
        if projection
        else "",
    )
    return [Paragraph(conclusion, "conclusion"), *cautions(sentences(*growth_cautions(findings)))]


def _test_name(figures: CrowAmsaa) -> str:
    return "Cramér-von Mises" if figures.record.kind == "times" else "chi-square"


def _mtbf_table(figures: CrowAmsaa) -> Table:
    record = figures.record
    estimates = figures.mtbf, figures.cumulative_mtbf
    columns = (
        Column("Figure", ["Instantaneous, at the end of the test", "Cumulative, over the test"]),
        *interval_columns(with_unit("MTBF", record.unit), estimates, figures.level),
    )
    kind = "Crow's, for a test that ended " + ("at a set time" if record.tail else "on a failure")
    if record.kind == "counts":
        kind = "from the Fisher information"
    note = (
        f"Low and High are two-sided {percent(figures.level)} bounds. The instantaneous ones are "
        f"{kind}, and the cumulative ones are from the chi-square distribution."
    )
    return Table("Mean time between failures", columns, note=note)


def _parameter_table(figures: CrowAmsaa) -> Table:
    test, name = figures.test, _test_name(figures)
    degrees = f", on {counted(test.degrees, 'degree')} of freedom" if test.degrees else ""
    rows = {
        "Growth rate, 1 - beta": figures.growth_rate,
        "Beta": figures.beta,
        **({"Unbiased beta": figures.unbiased_beta} if figures.record.kind == "times" else {}),
        "Lambda": figures.scale,
        f"{name[0].upper()}{name[1:]} statistic{degrees}": test.statistic,
    }
    texts = [*(format_number(value, digits=3) for value in rows.values()), *p_texts([test.p_value])]
    rows["Its p-value"] = test.p_value
    columns = Column("Figure", list(rows)), Column("Value", list(rows.values()), texts=texts)
    note = (
        "The failures expected by time t are lambda times t to the power beta. The figures "
        "describe the test so far, and do not replace the automatic forecast."
    )
    return Table("The power law", columns, note=note)


def _fixes_table(figures: CrowAmsaa, projection: Projection) -> Table:
    fixes = projection.fixes
    columns = (
        Column("Mode", [each.mode for each in fixes]),
        Column("Failures", [each.failures for each in fixes]),
        time_column(figures.record, [each.first_time for each in fixes], "First seen"),
        Column("Effectiveness", [each.effectiveness for each in fixes]),
    )
    note = (
        "The projection starts from the handbook's demonstrated MTBF, here "
        f"{rough_time(projection.demonstrated_mtbf, figures.record.unit)}, and allows for modes "
        "not yet seen. It has no bounds, and is only as good as each fix's effectiveness."
    )
    return Table("Delayed fixes", columns, note=note)


def _duane_plot(findings: GrowthFindings) -> Plot:
    figures, record = findings.figures, findings.figures.record
    seen = record.cumulative > 0
    times = record.ends[seen]
    span = floats([times[0], record.duration])
    cumulative = span / figures.mean_failures(span)
    series = [
        Series("Observed", times, times / record.cumulative[seen], "points"),
        Series("Cumulative", span, cumulative, key=_MODEL),
        Series("Instantaneous", span, cumulative / figures.beta, key="guide"),
    ]
    if findings.projection:
        after = np.full(1, findings.projection.projected_mtbf)
        series.append(Series("After the delayed fixes", span[1:], after, "points", "projection"))
    x_label, y_label = with_unit("Test time", record.unit), with_unit("MTBF", record.unit)
    note = "Under a power law the points follow a straight line, whose slope is the growth rate."
    return Plot("Duane plot", x_label, y_label, tuple(series), log_x=True, log_y=True, note=note)
