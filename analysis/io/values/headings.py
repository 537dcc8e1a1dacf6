"""What a column's heading says about it."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache

from analysis.io.values.units import UNITS
from analysis.io.values.words import UNSPACED, in_english, key_of


class Meaning(Enum):
    GAP = auto()
    LENGTH = auto()
    ELAPSED = auto()
    """Time since the start."""
    TIME = auto()
    """Some time or effort: the heading does not say whether it is cumulative."""
    PERIOD = auto()
    """The number of a day, a week or an interval."""
    COUNT = auto()
    TOTAL = auto()
    ROW_NUMBER = auto()
    SEVERITY = auto()
    FAILED = auto()
    DATE_FOUND = auto()
    DATE = auto()
    OTHER_DATE = auto()
    ISSUE_TYPE = auto()
    UNKNOWN = auto()


DATE_MEANINGS = (Meaning.DATE_FOUND, Meaning.DATE, Meaning.OTHER_DATE)


def words_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


FAILURE = words_of("failure fault defect bug error issue incident crash problem")
FAILURES = frozenset(f"{word}s" for word in FAILURE) | {"crashes", "anomalies"}
HOW_MANY = words_of("count counts freq frequency qty quantity")
FOUND = words_of("found detected discovered new reported observed opened created raised submitted")
NUMBER = words_of("number no nr num id index idx key n i row seq sequence serial")
CUMULATIVE = words_of("cumulative cum cumul cumulated accumulated running")
TIME = words_of("time times effort runtime uptime mileage odometer")
PERIOD = words_of("interval period sprint iteration quarter")
CALENDAR = words_of("day week wk month year")
EVERY = words_of("daily weekly monthly yearly")
DATE = words_of("date timestamp datetime when")
RUN = words_of("run executed execution tested")
ENDING = words_of("end ends ending ended weekending")
DATE_FOUND = FOUND - {"new"} | words_of(
    "creation createdat opendate occurred occurrence logged filed detection submission"
)
LATER = words_of(
    "updated update changed changeddate change modified closed close resolved resolution fixed fix "
    "due last viewed merged repair corrected removed verified closing closure concluded solved "
    "repaired resolutiondate changetime"
)
EXPOSURE = words_of(
    "test tests testing tested cpu execution exec executed operating operation operational run "
    "usage use exposure staff person man machine rig system field flight work working worked "
    "calendar wall clock project total elapsed length duration end start since the per each this "
    "unit units observation observed actual normalized normalised computer processor iso "
    "der des del"
)
"""Beside a unit, these say what the time of testing is. Any other word casts doubt on it."""
NOT_EXPOSURE = words_of(
    "response latency downtime outage wait waiting delay age lead recovery restore mttr"
)
DERIVED = words_of(
    "rate intensity density mean average avg mtbf mttf percent ratio expected predicted fitted "
    "estimate estimated remaining planned spent open backlog description code name status "
    "parent link links linked related duplicate duplicates url kloc ksloc plan target forecast goal"
)
TRAITS = words_of(
    "priority class type category level phase origin source cause mode version age cost"
)
EXACT = {
    Meaning.GAP: "if, tbf, tbe, ift, gap, gaps, tbfs",
    Meaning.LENGTH: "it, dt",
    Meaning.ELAPSED: "ft, end, to, interval end, end time, end of interval",
    Meaning.TIME: "t, t i, ti, ttf",
    Meaning.COUNT: "fc",
    Meaning.TOTAL: "cfc, c i, m i, n t, m t, total",
    Meaning.ROW_NUMBER: "fn, unnamed 0",
    Meaning.FAILED: "failed, indicator, event",
}
ABBREVIATIONS = {name: meaning for meaning, names in EXACT.items() for name in names.split(", ")}
WORK_TYPE = re.compile(
    r"(?:\w+ )?(?:(?:issue|ticket|work ?item|work|item|task|request) ?type|tracker)(?: name)?"
    r"|type (?:\w\w? )?(?:issue|ticket|item|element|elemento|reported)(?: \w+ \w+)?"
)
"""A tracker's own name for the field. A bare "Type" may sort failures instead."""
LABELS = re.compile(r"(?:[\w ]+ or |\w+ )?(?:labels?|tags)(?: \d+)?(?: names?)?")
_PER = "day|week|wk|month|year|hour|hr"
RATE = re.compile(rf"\b(?:(?<!year )(?:per|each|this) (?:{_PER})|{'|'.join(EVERY)})\b")
USE_TO_FAILURE = re.compile(r"\w (?:at|to|until|before) failure\b")
"""Whatever it is measured in: cycles, kilometres, transactions."""
PIVOT_COUNT = re.compile(r"count (?:of|von|de|di|van|z) (?:issue )?(?:key|id|no|summary|title)$")
BRACKETED = re.compile(r"[(\[][^)\]]*[)\]]")


@dataclass(frozen=True)
class Heading:
    key: str
    """The words alone, in lower case, and in English as far as they are known."""
    meaning: Meaning
    unit: str | None
    is_vague: bool = False
    """Whether a heading with a time in it may be about something else, as "Month's sales" is."""

    @cached_property
    def words(self) -> frozenset[str]:
        return words_of(self.key)


def heading_key(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    return key_of(text.replace("#", " no ").replace("%", " percent "))


def _english_words(text: str) -> list[str]:
    key = re.sub(r"mise? a jour", "updated", heading_key(text.replace("/", " slash ")))
    key = re.sub(r"\bw slash e\b", "week ending", key)
    key = " ".join(part for word in key.split() for part in in_english(word))
    return re.sub(rf"\bslash (?=(?:{_PER})\b)", "per ", key).replace("slash", "").split()


@lru_cache(maxsize=4096)
def describe_heading(text: str) -> Heading:
    words = _english_words(text)
    key = " ".join(words)
    if WORK_TYPE.fullmatch(key) or LABELS.fullmatch(key) or key in ("type", "kind", "bug type"):
        return Heading(key, Meaning.ISSUE_TYPE, None)
    # In "Monthly sales" and "Hours per week", the month and the week are not what is measured.
    measured = RATE.sub("", key).split() or words
    bracketed = _english_words(" ".join(BRACKETED.findall(text[:200])))
    # A lone letter is a unit only in brackets or at the end: "M" or "D" may name anything.
    named = [
        word
        for word in [*bracketed, *reversed(words)]
        if word in UNITS
        and word in measured
        and (len(word) > 1 or word in bracketed or [word] == words[1:][-1:])
    ]
    unit = UNITS[named[0]] if named else None
    short_keys = (
        key,
        " ".join(word for word in words if word not in named),
        heading_key(BRACKETED.sub("", text[:200])),
        " ".join(words[:2]) if words[1:2] == ["i"] else "",
    )
    known = [ABBREVIATIONS[short] for short in short_keys if short in ABBREVIATIONS]
    if known and not (named and short_keys[1] == "total"):
        return Heading(key, known[0], unit)
    meaning = _meaning(key, set(measured), unit)
    if (rate := RATE.search(key)) and meaning in (Meaning.COUNT, Meaning.PERIOD, Meaning.UNKNOWN):
        unit = unit or UNITS[rate[0].split()[-1]]
    familiar = (
        EXPOSURE | TIME | DATE | PERIOD | CUMULATIVE | NUMBER | FAILURE | FAILURES | UNITS.keys()
    )
    unknown = [word for word in set(measured) - familiar if word.isalpha()]
    is_vague = any(len(word) > (1 if UNSPACED.match(word) else 2) for word in unknown)
    return Heading(key, meaning, unit, is_vague)


def _meaning(key: str, words: set[str], unit: str | None) -> Meaning:
    if words & {"severity", "sev", "criticality"}:
        return Meaning.SEVERITY
    if words & LATER and not re.search(r"\bsince (the )?last\b", key):
        return Meaning.OTHER_DATE
    if (words & (DERIVED | NOT_EXPOSURE) and key != "open date") or key.endswith(" by"):
        return Meaning.UNKNOWN
    if re.search(
        r"\b(between|inter ?(failure|arrival)s?|since (the )?(last|prev\w*)|tbf|gap"
        r"|failure intervals?)\b",
        key,
    ):
        return Meaning.GAP
    cumulative = bool(words & CUMULATIVE) or bool(
        re.search(r"\b(to date|so far|since start)\b", key)
    )
    if not cumulative and (words & DATE or re.search(r"\b(ending|starting|commencing)\b", key)):
        found = words & (DATE_FOUND | FAILURE | {"open"})
        return Meaning.DATE_FOUND if found else Meaning.DATE
    if words & {"length", "duration"}:
        return Meaning.ELAPSED if cumulative else Meaning.LENGTH
    about_failures = words & (FAILURE | FAILURES)
    if about_failures & FAILURE and key.split()[-1] in TRAITS:
        return Meaning.UNKNOWN
    timed = words & TIME or (unit and not (about_failures and words & (FAILURES | HOW_MANY)))
    timed = timed or bool(USE_TO_FAILURE.search(key))
    if timed and not words & DATE_FOUND:
        if (
            cumulative
            or "elapsed" in words
            or re.search(r"\b(failure times?|time of failure|at failure)\b", key)
        ):
            return Meaning.ELAPSED
        is_period = words & PERIOD or (words & (CALENDAR | EVERY) and not words & TIME)
        return Meaning.PERIOD if is_period else Meaning.TIME
    if words & FAILURE and words & NUMBER and not cumulative and not re.search(r"\bof\b", key):
        return Meaning.ROW_NUMBER
    if about_failures or words & HOW_MANY - {"count"} or words - CUMULATIVE - FOUND == {"count"}:
        return Meaning.TOTAL if cumulative else Meaning.COUNT
    if PIVOT_COUNT.match(key):
        return Meaning.COUNT
    if words & DATE_FOUND:
        return Meaning.TOTAL if cumulative and not timed else Meaning.DATE_FOUND
    if words & PERIOD:
        return Meaning.PERIOD
    if cumulative and words <= CUMULATIVE | NUMBER | {"total", "sum"}:
        return Meaning.TOTAL
    return Meaning.ROW_NUMBER if words and words <= NUMBER else Meaning.UNKNOWN
