"""The Crow-AMSAA figures, the Duane plot, and the projection after delayed fixes."""

from analysis.arrays import floats
from analysis.growth.crow_amsaa import mean_failures
from analysis.presentation.analyses.growth.findings import FIT_TESTS, GrowthFindings
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Series, Table, cautions
from analysis.presentation.columns import time_column
from analysis.presentation.estimates import interval_columns
from analysis.presentation.numbers import format_number, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.precision import format_estimate, p_texts, rough_time
from analysis.wording import counted


def plot_blocks(findings: GrowthFindings) -> list[Block]:
    return [*_answer(findings), _duane_plot(findings)]


def table_blocks(findings: GrowthFindings) -> list[Block]:
    tables = [_mtbf_table(findings), _parameter_table(findings), *_fixes_table(findings)]
    return [*_answer(findings), *tables]


def _answer(findings: GrowthFindings) -> list[Paragraph]:
    figures, unit = findings.result, findings.record.unit or "time units"
    mtbf, bounds = figures.mtbf, f"{percent(findings.level)} bounds"
    conclusion = sentences(
        "The MTBF at the end of the test is",
        f"{format_estimate(mtbf.value, mtbf.low, mtbf.high, unit=unit, interval=bounds)}.",
        f"The growth rate is {figures.growth_rate:z.2f}.",
    )
    words = [Paragraph(conclusion, "conclusion")]
    if figures.projected_mtbf:
        fixes, after = len(findings.fixes), rough_time(figures.projected_mtbf, unit)
        words.append(
            Paragraph(f"The {fixes} delayed fixes should bring the MTBF to about {after}.")
        )
    return [*words, *cautions(*figures.warnings)]


def _mtbf_table(findings: GrowthFindings) -> Table:
    record, estimates = findings.record, (findings.result.mtbf, findings.result.cumulative_mtbf)
    columns = (
        Column("Figure", ["Instantaneous, at the end of the test", "Cumulative, over the test"]),
        *interval_columns(with_unit("MTBF", record.unit), estimates, findings.level),
    )
    kind = "Crow's, for a test that ended " + ("at a set time" if record.tail else "on a failure")
    if record.kind == "counts":
        kind = "from the Fisher information"
    note = (
        f"Two-sided {percent(findings.level)} bounds. Instantaneous: {kind}. Cumulative: "
        "chi-square."
    )
    return Table("Mean time between failures", columns, note=note)


def _parameter_table(findings: GrowthFindings) -> Table:
    figures, kind, freedom = findings.result, findings.record.kind, findings.degrees_of_freedom
    degrees = f", on {counted(freedom, 'degree')} of freedom" if freedom else ""
    rows = {
        "Growth rate, 1 - beta": figures.growth_rate,
        "Beta": figures.beta,
        **({"Unbiased beta": figures.unbiased_beta} if kind == "times" else {}),
        "Lambda": figures.scale,
        f"Fit: {FIT_TESTS[kind]} statistic{degrees}": figures.statistic,
    }
    texts = [
        *(format_number(each, digits=3) for each in rows.values()),
        *p_texts([figures.p_value]),
    ]
    rows["Its p-value"] = figures.p_value
    columns = Column("Figure", list(rows)), Column("Value", list(rows.values()), texts=texts)
    note = "Failures by time t: lambda t^beta. It describes the test so far, and is no forecast."
    return Table("The power law", columns, note=note)


def _fixes_table(findings: GrowthFindings) -> list[Table]:
    fixes, record, before = findings.fixes, findings.record, findings.result.demonstrated_mtbf
    if before is None:
        return []
    columns = (
        Column("Mode", [each.mode for each in fixes]),
        Column("Failures", [each.failures for each in fixes]),
        time_column(record, [each.first_time for each in fixes], "First seen"),
        Column("Effectiveness", [each.effectiveness for each in fixes]),
    )
    note = (
        f"The projection starts from the demonstrated MTBF, {rough_time(before, record.unit)}, and "
        "allows for modes not yet seen. It has no bounds, and rests on each fix's effectiveness."
    )
    return [Table("Delayed fixes", columns, note=note)]


def _duane_plot(findings: GrowthFindings) -> Plot:
    figures, record = findings.result, findings.record
    seen = record.cumulative > 0
    times = record.ends[seen]
    span = floats([times[0], record.duration])
    cumulative = span / mean_failures(record, figures.beta, span)
    series = [
        Series("Observed", times, times / record.cumulative[seen], "points"),
        Series("Cumulative", span, cumulative, key="duane"),
        Series("Instantaneous", span, cumulative / figures.beta, key="guide"),
    ]
    if figures.projected_mtbf:
        after = floats([figures.projected_mtbf])
        series.append(Series("After the delayed fixes", span[1:], after, "points", "projection"))
    x_label, y_label = with_unit("Test time", record.unit), with_unit("MTBF", record.unit)
    note = "Under a power law the points follow a straight line, whose slope is the growth rate."
    return Plot("Duane plot", x_label, y_label, tuple(series), log_x=True, log_y=True, note=note)
