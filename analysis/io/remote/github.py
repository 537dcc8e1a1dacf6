"""GitHub, and GitHub Enterprise."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from analysis.io.remote.addresses import Address
from analysis.io.remote.client import Client
from analysis.io.remote.listing import (
    PAGE_SIZE,
    Issue,
    Listing,
    Page,
    fields_of,
    is_severity,
    objects_in,
)

FIELDS = (
    *("id", "number", "state", "state_reason", "created_at", "closed_at"),
    *("type", "labels", "milestone"),
)
_REPOSITORY = re.compile(r"/([\w.-]+/[\w.-]+?)(?:\.git)?(?:/(labels|milestone)/([^/]+))?(?:/.*)?")
_TERM = re.compile(r'(?:"[^"]*"|\S)+')
_PARAMETERS = {"type": "type", "author": "creator", "assignee": "assignee"}


class GitHub(Listing):
    advice = "Make one under Settings, Developer settings, with leave to read issues."

    def __init__(self, address: Address) -> None:
        super().__init__(address)
        if not (found := _REPOSITORY.fullmatch(address.path)):
            raise address.without_project("OWNER/REPOSITORY/issues")
        self.name, host = found[1].partition("/")[2], address.host.removeprefix("www.")
        self.path = f"/api/v3/repos/{found[1]}/issues"
        if host == "github.com" or host.endswith(".ghe.com"):
            self.site, self.path = f"https://api.{host}", f"/repos/{found[1]}/issues"
        self.parameters = {"state": "all", "sort": "created", "direction": "asc"}
        if found[2]:
            self.parameters[found[2]] = unquote(found[3])
        self._milestone = ""
        query = dict(address.query)
        terms = _TERM.findall(query.get("q", ""))
        terms += [f"state:{query['state']}"] if query.get("state", "all") != "all" else []
        terms += [f"label:{each}" for each in query.get("labels", "").split(",") if each]
        is_plain = not {"OR", "NOT"} & set(terms)
        self.warn_of_unused([term for term in terms if not (is_plain and self._apply(term))])

    def pages(self, client: Client) -> Iterator[Page]:
        first = client.get(self.path, [*self.parameters.items(), ("per_page", PAGE_SIZE)])
        return self.linked_pages(client, first)

    def trimmed(self, issue: Issue) -> Issue | None:
        kept = fields_of(issue, FIELDS)
        milestone = kept.get("milestone")
        title = str(milestone.get("title") if isinstance(milestone, dict) else "").casefold()
        if "pull_request" in issue or self._milestone not in ("", title):
            return None
        ratings = [
            fields_of(each, ("issue_field_name", "value", "single_select_option"))
            for each in objects_in(issue.get("issue_field_values"))
            if is_severity(name := each.get("issue_field_name")) or name == "Priority"
        ]
        return kept | {"issue_field_values": ratings} if ratings else kept

    def _apply(self, term: str) -> bool:
        """Whether the list of issues can do what this term of a search does."""
        name, _, value = term.replace('"', "").partition(":")
        if name in ("is", "state") and value in ("open", "closed"):
            self.warn_of_dropped_status()
        elif name == "label" and "," not in value:
            self.parameters["labels"] = f"{self.parameters.get('labels', '')},{value}".strip(",")
        elif name == "milestone":
            self._milestone = value.casefold()
        elif name in ("is", "type") and value == "issue":
            return True
        elif name in _PARAMETERS and not value.startswith("@"):
            self.parameters[_PARAMETERS[name]] = value
        else:
            return name in ("sort", "AND")
        return True
