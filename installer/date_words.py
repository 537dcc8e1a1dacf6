"""Writes resources/languages/dates.json from Babel, whose own data are 30 MB.

Run `python -m installer.date_words` after adding a language or changing Babel's version.
"""

import json
from pathlib import Path

from babel import Locale

TARGET = Path(__file__).resolve().parents[1] / "resources" / "languages" / "dates.json"
LANGUAGES = (
    "en de fr es pt it nl pl cs sk ru uk sv da nb fi et lv lt hu ro bg el tr ca sl sr sr_Latn hr "
    "is id ms vi zh zh_Hant ja ko he ar"
)
"""Where two give a word different meanings, the earlier is preferred."""
REGIONS = {"en": ["en_GB"], "de": ["de_AT"], "es": ["es_MX"], "fr": ["fr_CA"], "pt": ["pt_PT"]}


def date_words() -> dict[str, dict[str, object]]:
    return {code: _words_of(code) for code in LANGUAGES.split()}


def _words_of(code: str) -> dict[str, object]:
    locales = [Locale.parse(each) for each in (code, *REGIONS.get(code, ()))]

    def names(table: str, key: int | str) -> list[str]:
        forms = [
            getattr(locale, table)[context][width].get(key)
            for locale in locales
            for context in ("format", "stand-alone")
            for width in ("wide", "abbreviated")
        ]
        return sorted(set(filter(None, forms)))

    return {
        "name": locales[0].english_name,
        "months": [names("months", month) for month in range(1, 13)],
        "weekdays": [name for day in range(7) for name in names("days", day)],
        "am": names("day_periods", "am"),
        "pm": names("day_periods", "pm"),
    }


if __name__ == "__main__":
    lines = [
        f'"{code}": {json.dumps(words, ensure_ascii=False)}' for code, words in date_words().items()
    ]
    TARGET.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
