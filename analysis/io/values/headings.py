"""What a column's heading says about it."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from analysis.io.values.units import UNITS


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


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FAILURE = _words("failure fault defect bug error issue incident crash problem ausfall defaut fallo")
FAILURES = frozenset(f"{word}s" for word in FAILURE) | _words(
    "crashes anomalies fehler ausfalle defaillances pannes erreurs fallas errores defectos falhas"
)
HOW_MANY = _words("count counts freq frequency anzahl nombre qty quantity")
FOUND = _words("found detected discovered new reported observed opened created raised submitted")
NUMBER = _words("number no nr num id index idx key n i row seq sequence serial lfd numero")
CUMULATIVE = _words(
    "cumulative cum cumul cumulated accumulated running kumuliert kumulierte kumulativ cumule "
    "cumules acumulado acumulados"
)
TIME = _words("time times zeit temps tiempo tempo effort runtime uptime testzeit laufzeit")
PERIOD = _words("interval period sprint iteration intervall periode periodo")
CALENDAR = _words("day week wk month year tag woche kw monat jahr jour semaine mois dia semana mes")
DATE = _words("date datum fecha timestamp datetime when zeitpunkt zeitstempel")
DATE_FOUND = FOUND - {"new"} | _words(
    "creation createdat opendate occurred occurrence logged filed detection submission erstellt "
    "cree creado creada"
)
LATER = _words(
    "updated update changed changeddate change modified closed close resolved resolution fixed fix "
    "due last viewed merged repair corrected removed verified aktualisiert erledigt behoben "
    "actualizada actualizado resuelta resolu"
)
DERIVED = _words(
    "rate intensity density mean average avg mtbf mttf percent ratio expected predicted fitted "
    "estimate estimated remaining planned spent open backlog description code name status "
    "parent link links linked related duplicate duplicates url kloc ksloc"
)
TRAITS = _words(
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
    Meaning.ISSUE_TYPE: "type, issue type, issuetype, bug type, work item type, work type, "
    "tracker, kind, typ, vorgangstyp, type de ticket, tipo de incidencia, labels, label",
}
ABBREVIATIONS = {name: meaning for meaning, names in EXACT.items() for name in names.split(", ")}
BRACKETED = re.compile(r"[(\[][^)\]]*[)\]]")


@dataclass(frozen=True)
class Heading:
    key: str
    """The words alone, in lower case."""
    meaning: Meaning
    unit: str | None


def heading_key(text: str) -> str:
    text = (
        re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
        .replace("#", " no ")
        .replace("%", " percent ")
        .casefold()
    )
    letters = unicodedata.normalize("NFKD", text)
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", text))


@lru_cache(maxsize=4096)
def describe_heading(text: str) -> Heading:
    key = heading_key(text)
    words = key.split()
    bracketed = heading_key(" ".join(BRACKETED.findall(text[:200]))).split()
    # A lone letter is a unit only in brackets or at the end: "M" or "D" may name anything.
    named = [
        word
        for word in [*bracketed, *reversed(words)]
        if word in UNITS and (len(word) > 1 or word in bracketed or [word] == words[1:][-1:])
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
    return Heading(key, _meaning(key, set(words), unit), unit)


def _meaning(key: str, words: set[str], unit: str | None) -> Meaning:
    if words & {"severity", "sev", "schwere", "schweregrad", "criticality", "gravite", "severidad"}:
        return Meaning.SEVERITY
    if (words & LATER and not re.search(r"since (the )?last", key)) or key == "mise a jour":
        return Meaning.OTHER_DATE
    if words & DERIVED and key != "open date":
        return Meaning.UNKNOWN
    if re.search(
        r"between|zwischen|entre|inter ?(failure|arrival)|since (the )?(last|prev)|\b(tbf|gap)\b"
        r"|failure intervals?|ausfallabstand",
        key,
    ):
        return Meaning.GAP
    cumulative = bool(words & CUMULATIVE) or bool(re.search("to date|so far|since start", key))
    if not cumulative and (words & DATE or re.search(r"\b(ending|starting|commencing)\b", key)):
        found = words & (DATE_FOUND | FAILURE | {"open"})
        return Meaning.DATE_FOUND if found else Meaning.DATE
    if words & {"length", "duration", "dauer", "duree", "duracion"}:
        return Meaning.ELAPSED if cumulative else Meaning.LENGTH
    about_failures = words & (FAILURE | FAILURES)
    if about_failures & FAILURE and key.split()[-1] in TRAITS:
        return Meaning.UNKNOWN
    per_period = "per" in words or words & {"daily", "weekly", "monthly", "this"}
    timed = words & TIME or (unit and not (about_failures and (per_period or words & FAILURES)))
    if timed and not words & DATE_FOUND:
        if cumulative or "elapsed" in words or re.search(r"failure times?|time of failure", key):
            return Meaning.ELAPSED
        is_period = words & PERIOD or (words & CALENDAR and not words & TIME)
        return Meaning.PERIOD if is_period else Meaning.TIME
    if words & FAILURE and words & NUMBER and not cumulative and not re.search(r"\bof\b", key):
        return Meaning.ROW_NUMBER
    if about_failures or words & HOW_MANY - {"count"} or words - CUMULATIVE == {"count"}:
        return Meaning.TOTAL if cumulative else Meaning.COUNT
    if words & DATE_FOUND:
        return Meaning.TOTAL if cumulative and not timed else Meaning.DATE_FOUND
    if words & PERIOD:
        return Meaning.PERIOD
    if cumulative and words <= CUMULATIVE | NUMBER | {"total", "sum"}:
        return Meaning.TOTAL
    return Meaning.ROW_NUMBER if words and words <= NUMBER else Meaning.UNKNOWN
