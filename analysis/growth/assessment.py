"""All that the Crow-AMSAA analysis finds in one test."""

from dataclasses import dataclass

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.growth.crow_amsaa import CrowAmsaa, crow_amsaa
from analysis.growth.projection import Projection, project_fixes
from analysis.growth.settings import GrowthSettings


@dataclass(frozen=True, eq=False)
class GrowthFindings:
    figures: CrowAmsaa
    projection: Projection | None = None
    fault_in_modes: str = ""
    """Why data that have failure modes give no projection. The figures stand without it."""


def analyse_growth(
    record: FailureRecord, settings: GrowthSettings, first: int = 1
) -> GrowthFindings:
    """`first` is the table's number for the first point."""
    figures = crow_amsaa(record, settings.level)
    try:
        return GrowthFindings(figures, project_fixes(figures, settings, first))
    except InputError as error:
        if settings.asks_for_projection:
            raise
        return GrowthFindings(figures, fault_in_modes=str(error))
