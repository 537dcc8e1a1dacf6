"""Redmine."""

import re
from collections.abc import Iterator

from analysis.errors import InputError
from analysis.io.releases import is_version
from analysis.io.remote.addresses import Address
from analysis.io.remote.client import Client, Reply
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
    *("id", "tracker", "status", "priority", "created_on", "closed_on"),
    *("fixed_version", "category"),
)
_PAGE_IN_BROWSER = re.compile(r"(.*?)(?:/projects/([\w-]+)(?:/.*)?|/issues)")
_ABOUT_THE_VIEW = re.compile(r"sort|group_by|(?:per_)?page|limit|offset|utf8|[ct]\[\]|format")
_STATUS = ("status_id", "op[status_id]", "v[status_id][]")


class Redmine(Listing):
    advice = "Copy the API access key from My account."

    def __init__(self, address: Address) -> None:
        super().__init__(address)
        if not (found := _PAGE_IN_BROWSER.fullmatch(address.path)):
            raise address.without_project("projects/NAME/issues")
        self.root, self.name = found[1], found[2] or self.name
        self.path = f"{self.root}{f'/projects/{found[2]}' if found[2] else ''}/issues.json"
        query = [pair for pair in address.query if not _ABOUT_THE_VIEW.fullmatch(pair[0])]
        if any(name in _STATUS[:2] and value != "*" for name, value in query):
            self.warn_of_dropped_status()
        self.parameters = [pair for pair in query if pair[0] not in _STATUS]
        if ("f[]", "status_id") in query:  # Beside f[], a plain status_id is ignored.
            self.parameters.append(("op[status_id]", "*"))
        self.parameters += [("status_id", "*"), ("sort", "id"), ("include", "relations")]
        if "query_id" in dict(query):
            self.warn_of_kept_status()
        self._closed: dict[object, object] = {}

    def sign(self, token: str) -> dict[str, str]:
        return {"X-Redmine-API-Key": token.rpartition(":")[2]}

    def pages(self, client: Client) -> Iterator[Page]:
        def page_at(offset: int) -> Reply:
            return client.get(
                self.path, [*self.parameters, ("limit", PAGE_SIZE), ("offset", offset)]
            )

        # A key that is wrong, or switched off, would otherwise pass as an anonymous user.
        own_user = f"{self.root}/users/current.json"
        if client.signed_in and client.get(own_user, (), [403, 404]).status == 403:
            raise InputError(
                f"The REST API of {client.host} is switched off, so it ignores the key. An "
                "administrator can enable it under Administration, Settings, API."
            )
        first = page_at(0)
        statuses = objects_in([each.get("status") for each in self.issues_in(first, "issues")])
        if any("is_closed" not in each for each in statuses):  # Older versions leave it out.
            every = client.get(f"{self.root}/issue_statuses.json", (), [401, 403, 404]).data
            known = objects_in(every.get("issue_statuses")) if isinstance(every, dict) else []
            self._closed = {each.get("name"): each.get("is_closed", False) for each in known}
        return self.offset_pages(first, page_at, "total_count")

    def trimmed(self, issue: Issue) -> Issue:
        kept = fields_of(issue, FIELDS)
        if isinstance(status := kept.get("status"), dict) and status.get("name") in self._closed:
            status["is_closed"] = self._closed[status["name"]]
        kept["custom_fields"] = [
            fields_of(each, ("name", "value"))
            for each in objects_in(issue.get("custom_fields"))
            if is_severity(each.get("name")) or is_version(str(each.get("name")))
        ]
        kept["relations"] = [
            fields_of(each, ("issue_id", "issue_to_id", "relation_type"))
            for each in objects_in(issue.get("relations"))
            if each.get("relation_type") == "duplicates"
        ]
        return kept
