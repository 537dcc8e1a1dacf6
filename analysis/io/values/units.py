"""The names of units of time."""

import re

SPELLINGS = {
    "milliseconds": "ms msec msecs millisecond milliseconds",
    "seconds": "s sec secs second seconds sek sekunde sekunden secondes segundos",
    "minutes": "m min mins minute minutes minuten minutos",
    "hours": "h hr hrs hour hours std stunde stunden heure heures hora horas",
    "days": "d day days daily tag tage jour jours dia dias día días",
    "weeks": "w wk wks week weeks weekly woche wochen kw semaine semaines semana semanas",
    "months": "month months monthly monat monate mois mes meses",
    "years": "yr yrs year years jahr jahre année années año años",
}
UNITS = {word: unit for unit, words in SPELLINGS.items() for word in words.split()}
STATED_UNIT = re.compile(r"\b(?:in |units?\b[:= ]+)(?=(\w+(?: \w+)?))")
STATED_LENGTH = re.compile(r"interval length *(?:[=:]|is) *(\d[\d,.]*) *([a-z]*)", re.IGNORECASE)


def unit_named(word: str) -> str | None:
    return UNITS.get(word.strip("()[]. ").casefold())


def unit_in_prose(text: str) -> str | None:
    """The unit of a phrase such as "time is reported in CPU hours", if only one is named."""
    words = [word for match in STATED_UNIT.finditer(text.casefold()) for word in match[1].split()]
    units = {UNITS[word] for word in words if len(word) > 2 and word in UNITS}
    return units.pop() if len(units) == 1 else None
