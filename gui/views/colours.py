"""The colour of each model and of each other kind of line, on light and on dark."""

import zlib

from gui.theme import Theme

# The first six are after Okabe and Ito. No 31 colours are all unlike, so the rest are placed to
# differ most between models that often share the top of a ranking.
_OF_MODELS = {
    "jelinski-moranda": ("#0072b2", "#4f9fe8"),
    "geometric": ("#d55e00", "#f5803c"),
    "littlewood-verrall-linear": ("#009e73", "#2fc79b"),
    "littlewood-verrall-quadratic": ("#b8579b", "#e592c6"),
    "goel-okumoto": ("#c98a00", "#f0c23c"),
    "musa-okumoto": ("#3b9fd8", "#93d8f7"),
    "duane": ("#4c4fcd", "#7a87fe"),
    "littlewood-verrall-nhpp": ("#890076", "#bb4aa5"),
    "littlewood": ("#952f9f", "#c968d2"),
    "delayed-s": ("#b61546", "#ed5c77"),
    "inflection-s": ("#2cab36", "#76e577"),
    "yamada-imperfect": ("#eb5070", "#feaeb7"),
    "pnz": ("#08557e", "#0186c5"),
    "weibull": ("#6325a5", "#8f5dd6"),
    "log-logistic": ("#8e2503", "#d24922"),
    "gamma": ("#5c6d0b", "#89a210"),
    "log-normal": ("#849b11", "#b9d736"),
    "log-extreme-max": ("#086114", "#1b9728"),
    "truncated-normal": ("#8c56d6", "#bc96fe"),
    "truncated-extreme-max": ("#0a5d51", "#0c9180"),
    "truncated-extreme-min": ("#664b07", "#9f7604"),
    "generalized-poisson": ("#067ad9", "#6db2fd"),
    "schick-wolverton": ("#13a692", "#07e6cb"),
    "brooks-motley-binomial": ("#c33b8c", "#fd78c1"),
    "brooks-motley-poisson": ("#d03e0f", "#fd8868"),
    "schneidewind": ("#0f8293", "#16c4d2"),
    "autoregressive": ("#c55fcf", "#f7a4fe"),
    "elc": ("#92074c", "#cc4279"),
    "mlc": ("#1541b6", "#4475e7"),
    "ulc": ("#8d76fa", "#c4bffc"),
    "dlc": ("#99720b", "#daa414"),
}
_BLUE, _ORANGE, _GREEN, *_ = _OF_MODELS.values()
COLOURS = {
    "combined": _GREEN,
    "path": _ORANGE,
    **dict.fromkeys(("auto", "ml", "mean"), _BLUE),
    **_OF_MODELS,
    **dict.fromkeys(("ls", "reject"), _ORANGE),
    "accept": _GREEN,
    **{f"set-{position}": pair for position, pair in enumerate(_OF_MODELS.values())},
}
"""In a plot, the earliest of these is the solid line."""


def colour_of(key: str, theme: Theme) -> str:
    """A key keeps its colour everywhere. One that is not listed borrows a model's."""
    spare = list(_OF_MODELS.values())
    on_light, on_dark = COLOURS.get(key) or spare[zlib.crc32(key.encode()) % len(spare)]
    return on_dark if theme.dark else on_light
