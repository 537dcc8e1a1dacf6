"""The data sets that come with the application."""

from dataclasses import dataclass, replace
from pathlib import Path

from analysis.io.options import ReadOptions
from analysis.io.reading import Reading, read_file
from resources import RESOURCES


@dataclass(frozen=True)
class Example:
    id: str
    title: str
    credit: str
    unit: str | None
    end_point: int | None = None
    """The estimation end point to open at: late enough for the models to have seen growth."""
    overdispersed: bool = False
    place: str = ""
    """The tab to open on."""

    @property
    def path(self) -> Path:
        return RESOURCES / "examples" / f"{self.id}.csv"

    def read(self) -> Reading:
        reading = read_file(self.path, ReadOptions(unit=self.unit))
        return replace(
            reading,
            record=replace(reading.record, name=self.title),
            source=replace(reading.source, path="", notes=(self.credit,)),
        )


EXAMPLES = (
    Example(
        "ntds",
        "Naval Tactical Data System",
        "Days between failures, the first 26 from production, from Jelinski and Moranda (1972).",
        "days",
        end_point=24,
    ),
    Example(
        "guo",
        "Daily failure counts",
        "Failures found on each day of a test, from Table 1 of Guo, Liu and Yang.",
        "days",
        end_point=80,
        overdispersed=True,
    ),
    Example(
        "singh",
        "Fifteen failures",
        "Times between 15 failures, as analysed by Singh and Bansal (2016).",
        None,
        end_point=5,
    ),
    Example(
        "effort",
        "Test effort (simulated)",
        "Simulated, not from a real project: weekly failures beside the effort spent on testing.",
        "weeks",
        end_point=14,
        overdispersed=True,
        place="covariates",
    ),
    Example(
        "tracker",
        "Release 4.2 (made up)",
        "Not from a real project: a tracker's export, with exit criteria and last week's verdict.",
        None,
        place="release",
    ),
)
