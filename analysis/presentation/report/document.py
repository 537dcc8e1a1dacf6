"""A finished report, ready to be written in any form."""

from dataclasses import dataclass, field
from datetime import datetime

from analysis.presentation.blocks import Section
from analysis.version import VERSION


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    subject: str = ""
    summary: tuple[Section, ...] = ()
    """These stand alone, and are made to fit `summary_pages`."""
    sections: tuple[Section, ...] = ()
    summary_pages: int = 1
    made: datetime = field(default_factory=lambda: datetime.now().astimezone())

    @property
    def full_title(self) -> str:
        return f"{self.title}: {self.subject}" if self.subject else self.title

    @property
    def imprint(self) -> str:
        return f"Made with Failcast {VERSION} on {self.made:%Y-%m-%d at %H:%M %Z}".strip()
