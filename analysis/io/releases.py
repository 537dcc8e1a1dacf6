"""The releases in a tracker's export, each read as a data set of its own.

A data set is a release if one of its row filters keeps a single value of a version column.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.inference.columns import Column, column_named, columns_of
from analysis.io.inference.interpretation import Interpretation
from analysis.io.inference.row_selection import names_in, values_in
from analysis.io.options import LATEST, ReadOptions, RowFilter
from analysis.io.questions import quoted
from analysis.io.reading import Attempt, Reading, attempt
from analysis.io.source import Source
from analysis.io.splitting import MOST_DATA_SETS, counted_rows, natural_order, understood
from analysis.io.table import cell_text
from analysis.io.values.headings import heading_key
from analysis.io.values.words import folded
from analysis.progress import Progress, no_progress, part_of
from analysis.wording import counted, listed

LATEST_RELEASE = "latest"
_VERSION = r"(?:versi(?:on|one|oni|ones|onen|e|es)|versao|versoes|wersj[ae]|release)s?"
_CJK_VERSION = "\u30d0\u30fc\u30b8\u30e7\u30f3|\u7248\u672c|\ubc84\uc804"
_AFFECTED = r"(?:affect\w*|afectad\w+|betr\w+|(?:found|detected|reported)(?: in)?)"
_PLANNED = r"(?:fix\w*(?: in)?|target|ziel|losungs|cible|prevista|corrig\w+)"
_HEADINGS = tuple(
    re.compile(rf"(?:fields |custom field )?(?:{pattern})(?: s| name| title)?")
    for pattern in (
        rf"{_AFFECTED} {_VERSION}|{_VERSION}(?: s)? {_AFFECTED}|found in",
        rf"(?:(?:product|software|app|sw) ?)?{_VERSION}|{_CJK_VERSION}",
        rf"{_PLANNED} ?{_VERSION}|{_VERSION}(?: s)? {_PLANNED}|(?:target )?milestone"
        rf"|\w+(?:{_CJK_VERSION})",
    )
)
"""Best first: the version in which a bug was found says more than the one that is to fix it."""
_NO_VERSION = re.compile(r"-*|unspecified|unknown|none|n/a|no milestone", re.IGNORECASE)


@dataclass(frozen=True)
class Release:
    column: str
    name: str
    bugs: int
    began: datetime
    """The date of its first bug."""


def is_version(heading: str) -> bool:
    return _rank(heading) is not None


def release_rule(options: ReadOptions) -> RowFilter | None:
    """The row filter that keeps one release, if there is one."""
    for rule in options.where or ():
        is_single = len(rule.values) == 1 and not rule.exclude
        if is_single and is_version(rule.column) and _versions_in(rule.values[0]):
            return rule
    return None


def release_in(options: ReadOptions) -> str | None:
    rule = release_rule(options)
    return rule.values[0] if rule else None


def pooled(options: ReadOptions) -> ReadOptions:
    """The options that read every release together."""
    if (rule := release_rule(options)) is None:
        return options
    others = tuple(each for each in options.where or () if each != rule)
    return replace(options, where=others, start=None)


def for_release(options: ReadOptions, rule: RowFilter, start: str | None = None) -> ReadOptions:
    """The same options for another release. Only the filter and the start are a release's own."""
    shared = pooled(options)
    return replace(shared, where=(*(shared.where or ()), rule), start=start)


def is_one_source(one: Source, other: Source) -> bool:
    first, second = (
        (each.origin.address if each.origin else each.path or each.sha256, each.options.sheet)
        for each in (one, other)
    )
    return first == second


def are_releases_of_one_source(one: Source | None, other: Source | None) -> bool:
    """Whether only the version tells their rows apart."""
    if not (one and other and release_rule(one.options) and release_rule(other.options)):
        return False
    first, second = (set(pooled(each.options).where or ()) for each in (one, other))
    return first == second and is_one_source(one, other)


def pools(whole: Source | None, release: Source | None) -> bool:
    """Whether the first holds all the releases of the second's source together."""
    if not (whole and release and release_rule(release.options)) or release_rule(whole.options):
        return False
    own, others = whole.options.where, pooled(release.options).where or ()
    return is_one_source(whole, release) and (own is None or set(own) == set(others))


def releases_in(tried: Attempt, column: str | None = None) -> list[Release]:
    """In order of beginning. Empty unless the rows are dated bugs with a version column."""
    found = tried.interpretation
    if not (found and found.layout and found.layout.times_are == "dates") or found.layout.count:
        return []
    assert found.layout.time
    rows = [row for row in found.layout.time.rows if row not in found.remarks.left_out]
    columns = [each.taking(rows) for each in columns_of(found.table, found.options)]
    versions = column_named(columns, column) if column else _version_column(columns)
    if versions is None:
        return []
    dates: dict[str, list[datetime]] = defaultdict(list)
    names: dict[str, str] = {}
    listed_in = {cell: _versions_in(cell_text(cell)) for cell in set(versions.cells)}
    for cell, moment in zip(versions.cells, found.layout.time.taking(rows).moments(), strict=True):
        for name in listed_in[cell]:
            dates[names.setdefault(folded(name), name)].append(moment)
    releases = (Release(versions.name, name, len(each), min(each)) for name, each in dates.items())
    return sorted(releases, key=lambda each: (each.began.date(), natural_order(each.name)))


def release_named(wanted: str, names: Sequence[str]) -> str:
    """One of `names`, which are in order of beginning. "4.2" also finds "v4.2"."""
    key = folded(wanted.strip())
    matches = [name for name in names if folded(name) == key]
    matches = matches or [n for n in names if re.fullmatch(rf"\D*{re.escape(key)}", folded(n))]
    if len(matches) == 1:
        return matches[0]
    if key == LATEST_RELEASE:
        return names[-1]
    offered = listed(map(quoted, reversed(names)), 20)
    raise InputError(f"There is no release {quoted(wanted)}. Choose from {offered}.")


def read_releases(
    document: Document,
    options: ReadOptions,
    chosen: str = LATEST_RELEASE,
    progress: Progress = no_progress,
) -> tuple[list[Reading], int]:
    """A reading for each release, in order of beginning, and the chosen one's place among them.

    All end on one as-of date. A start date in the options is the chosen release's alone.
    """
    whole = attempt(document, replace(pooled(options), start=None))
    filters = understood(whole).filters
    whole.reading()
    if not (releases := releases_in(whole)):
        raise InputError(
            f"{document.name} cannot be read by release. That needs a row for each bug, with its "
            'date and a column such as "Affects Version" or "Milestone".'
        )
    name = release_named(chosen, [each.name for each in releases])
    place = next(index for index, each in enumerate(releases) if each.name == name)
    releases = releases[max(0, min(place, len(releases) - MOST_DATA_SETS)) :][:MOST_DATA_SETS]
    shared = replace(whole.options, where=filters, end=options.end or LATEST)
    readings: dict[str, Reading] = {}
    for index, each in enumerate(releases):
        start = options.start if each.name == name else None
        own = for_release(shared, RowFilter(each.column, (each.name,)), start)
        tried = attempt(document, own, part_of(progress, index, len(releases)))
        if each.name == name or isinstance(tried.outcome, Reading):
            readings[each.name] = named_reading(tried)
    return list(readings.values()), list(readings).index(name)


def named_reading(tried: Attempt) -> Reading:
    """A release's reading, named by its version."""
    reading = checked_reading(tried)
    return replace(reading, record=replace(reading.record, name=release_in(tried.options) or ""))


def checked_reading(tried: Attempt) -> Reading:
    """The attempt's reading. For a release, it warns of bugs that no release counts."""
    reading, rule = tried.reading(), release_rule(tried.options)
    if rule and tried.interpretation and (bugs := _unassigned(tried.interpretation, reading, rule)):
        warning = (
            f"Not counted: {counted(bugs, 'bug')} with no {quoted(rule.column)}, reported since "
            f"{rule.values[0]} began. Any that belong to it need their version set in the tracker."
        )
        source = replace(reading.source, warnings=(*reading.warnings, warning))
        return replace(reading, source=source)
    return reading


def _unassigned(found: Interpretation, reading: Reading, rule: RowFilter) -> int:
    record, layout = reading.record, found.layout
    if not (record.start and record.end and layout and layout.time and layout.times_are == "dates"):
        return 0
    columns = columns_of(found.table, found.options)
    cells = column_named(columns, rule.column).cells
    if not (blank := {cell for cell in set(cells) if not _versions_in(cell_text(cell))}):
        return 0
    bugs = counted_rows(columns, [each for each in found.filters if each != rule])
    dates = layout.time.taking([row for row in bugs if cells[row] in blank]).dates()
    return sum(record.start <= moment <= record.end for moment in dates if moment)


def _version_column(columns: Sequence[Column]) -> Column | None:
    """The best that most bugs have a value in, or else the fullest."""
    ranks = {each: rank for each in columns if (rank := _rank(each.name)) is not None}
    shares = {each: _share_filled(each) for each in sorted(ranks, key=ranks.__getitem__)}
    best = max(shares, key=lambda each: min(shares[each], 0.5), default=None)
    return best if best and shares[best] else None


def _share_filled(column: Column) -> float:
    cells = values_in(column)
    return sum(rows for cell, rows in cells.items() if _versions_in(cell)) / max(cells.total(), 1)


def _rank(heading: str) -> int | None:
    key = heading_key(heading)
    return next((rank for rank, pattern in enumerate(_HEADINGS) if pattern.fullmatch(key)), None)


def _versions_in(cell: str) -> list[str]:
    return [name for name in dict.fromkeys(names_in(cell)) if not _NO_VERSION.fullmatch(name)]
