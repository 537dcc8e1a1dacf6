"""What the four trackers have in common: a list of issues in pages."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from analysis.errors import InputError
from analysis.io.questions import quoted
from analysis.io.remote.addresses import TRACKERS, Address
from analysis.io.remote.client import Client, Reply
from analysis.io.values.headings import Meaning, describe_heading
from analysis.wording import listed

Issue = dict[str, Any]
PAGE_SIZE = 100
_NAMING = ("name", "title", "value", "key", "is_closed", "statusCategory")


class Page(NamedTuple):
    issues: list[Issue]
    total: int | None = None


class Listing(ABC):
    """Making one reads the address, and asks nothing of the network."""

    advice: str
    """Where a user gets a token."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self.site = address.site
        """Where the API is."""
        self.name = address.host
        self.warnings: dict[str, None] = {}

    @abstractmethod
    def pages(self, client: Client) -> Iterator[Page]:
        """Oldest first, so that a new issue moves no other to another page."""

    @abstractmethod
    def trimmed(self, issue: Issue) -> Issue | None:
        """Only the fields that are used. None for an item that is not wanted."""

    def sign(self, token: str) -> dict[str, str]:
        return {"Authorization": f"Bearer {token.rpartition(':')[2]}"}

    def warn(self, text: str) -> None:
        self.warnings[text] = None

    def warn_of_dropped_status(self) -> None:
        self.warn(
            "The address filters by status, which would hide open or closed bugs. All were read."
        )

    def warn_of_kept_status(self) -> None:
        self.warn(
            "The address's filter may hide closed bugs, which would make the rate of new bugs look "
            "wrong. Remove any condition on status or resolution from it."
        )

    def warn_of_unused(self, terms: Sequence[str]) -> None:
        if terms:
            self.warn(
                f"Part of the address's filter was not applied: {listed(map(quoted, terms))}. "
                "More issues may be counted than the browser shows."
            )

    def issues_in(self, reply: Reply, key: str | None = None) -> list[Issue]:
        data = reply.data
        issues = data.get(key) if key and isinstance(data, dict) else None if key else data
        if not (isinstance(issues, list) and all(isinstance(each, dict) for each in issues)):
            raise InputError(
                f"{self.address.host} did not answer as {TRACKERS[self.address.tracker]} does. "
                "Check the address, and the kind of tracker."
            )
        return issues

    def linked_pages(self, client: Client, reply: Reply) -> Iterator[Page]:
        while True:
            total = reply.headers.get("X-Total", "")
            yield Page(self.issues_in(reply), int(total) if total.isdecimal() else None)
            if not reply.next_page:
                return
            reply = client.get(reply.next_page)

    def offset_pages(self, reply: Reply, ask: Callable[[int], Reply], total: str) -> Iterator[Page]:
        """It advances by what came, as servers cap a page's size in silence."""
        offset = 0
        while True:
            issues, stated = self.issues_in(reply, "issues"), reply.data.get(total)
            page = Page(issues, stated if isinstance(stated, int) else None)
            yield page
            offset += len(issues)
            if not issues or (page.total is not None and offset >= page.total):
                return
            reply = ask(offset)


def fields_of(issue: Issue, names: Sequence[str]) -> Issue:
    """Of a field that is an object or a list of them, only what names it is kept."""
    return {name: _named(issue[name]) for name in names if name in issue}


def objects_in(value: object) -> list[Issue]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def is_severity(field_name: object) -> bool:
    return describe_heading(str(field_name)).meaning is Meaning.SEVERITY


def _named(value: Any) -> Any:
    if isinstance(value, list):
        return [_named(each) for each in value]
    if isinstance(value, dict):
        return {key: _named(value[key]) for key in _NAMING if key in value}
    return value
