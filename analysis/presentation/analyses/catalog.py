"""The list of the special analyses. Menus and help read it without importing any of them."""

from typing import NamedTuple


class Listing(NamedTuple):
    id: str
    """Names its command, its report section, and the module here that declares it."""
    title: str
    summary: str


ANALYSES = {
    each.id: each
    for each in (
        Listing("growth", "Crow-AMSAA figures", "give the growth rate, and the MTBF with bounds"),
        Listing("phases", "Phases", "fit each phase of testing, or search for one change"),
        Listing("covariates", "Covariates", "explain counts by test effort, and plan more of it"),
        Listing("modules", "Modules", "estimate the faults left in each module, riskiest first"),
    )
}
