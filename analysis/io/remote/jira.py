"""Jira Cloud and Data Center."""

import re
from base64 import b64encode
from collections.abc import Iterator

from analysis.io.remote.addresses import Address
from analysis.io.remote.client import Client, Parameters, Reply
from analysis.io.remote.listing import Issue, Listing, Page, fields_of, is_severity, objects_in

FIELDS = (
    *("issuetype", "status", "priority", "resolution", "created", "resolutiondate"),
    *("versions", "fixVersions", "components"),
)
LARGEST_PAGE = 1000
_PAGE_IN_BROWSER = re.compile(
    r"(?:/jira/(?:software|core|servicedesk)(?:/c)?)?/(?:browse|projects|issues|secure)(?:/|$)"
)
_PROJECT = re.compile(r"/(browse|projects)/([A-Za-z]\w*)")
_QUOTED = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
_ABOUT_STATUS = re.compile(
    r"""\b(?:status(?:Category)?|resolution(?:date)?|resolved|filter)["']?\s*"""
    r"(?:[!=<>]|(?:not|in|is|was|changed)\b)",
    re.IGNORECASE,
)


class Jira(Listing):
    advice = (
        "Jira Cloud takes your email with an API token without scopes (email:token), and Data "
        "Center a personal access token from your profile."
    )

    def __init__(self, address: Address) -> None:
        super().__init__(address)
        query, project = dict(address.query), _PROJECT.search(address.path)
        page = _PAGE_IN_BROWSER.search(address.path)
        is_hosted = address.host.endswith(".atlassian.net")
        self.root = address.path[: page.start()] if page and not is_hosted else ""
        self._is_cloud = is_hosted or address.host == "api.atlassian.com"
        key = project[2].upper() if project else re.sub(r"\W", "", query.get("projectKey", ""))
        self.name = key or self.name
        view, search = query.get("filter", ""), _without_order(query.get("jql", ""))
        self._saved_filter = view if view.isdecimal() and not search else ""
        if self._saved_filter:
            search = f"filter = {view}"
        elif _ABOUT_STATUS.search(search):
            self.warn_of_kept_status()
        elif not search and re.search("open|done|resolved", view):
            self.warn_of_dropped_status()
        if not (key or search):
            raise address.without_project("browse/KEY")
        # An issue that was opened from a search keeps that search, which may span projects.
        if key and not (search and project and project[1] == "browse"):
            search = f'project = "{key}"' + f" AND ({search})" * bool(search)
        self.jql = f"{search} ORDER BY created ASC, key ASC"
        self._severities: dict[str, str] = {}

    def sign(self, token: str) -> dict[str, str]:
        if ":" in token:
            return {"Authorization": f"Basic {b64encode(token.encode()).decode()}"}
        return super().sign(token)

    def pages(self, client: Client) -> Iterator[Page]:
        self._prepare(client)
        fields = ",".join((*FIELDS, *self._severities))
        search = [("jql", self.jql), ("fields", fields), ("maxResults", LARGEST_PAGE)]

        def page_at(offset: int, *allowed: int) -> Reply:
            return self._get(client, "2/search", [*search, ("startAt", offset)], *allowed)

        # Cloud under a company's own name shows itself by having retired this search.
        if not self._is_cloud and (first := page_at(0, 404, 410)).status == 200:
            yield from self.offset_pages(first, page_at, "total")
            return
        place: Parameters = []
        while True:
            reply = self._get(client, "3/search/jql", [*search, *place])
            yield Page(self.issues_in(reply, "issues"))
            if not (token := reply.data.get("nextPageToken")):
                return
            place = [("nextPageToken", token)]

    def trimmed(self, issue: Issue) -> Issue:
        fields = issue["fields"] if isinstance(issue.get("fields"), dict) else {}
        kept = fields_of(fields, FIELDS)
        for key, name in self._severities.items():
            if value := fields.get(key):
                kept[name] = value.get("value") if isinstance(value, dict) else value
        return {"key": issue.get("key"), "fields": kept}

    def _prepare(self, client: Client) -> None:
        """Check the token, find the custom fields for severity, and look into a saved filter."""
        if client.signed_in:
            self._about(client, "myself", 403)
        for field in objects_in(self._about(client, "field", 401, 403)):
            if is_severity(field.get("name")) and field.get("id"):
                self._severities[str(field["id"])] = str(field["name"])
        if self._saved_filter:
            saved = self._about(client, f"filter/{self._saved_filter}", 403)
            jql = saved.get("jql") if isinstance(saved, dict) else None
            if not isinstance(jql, str) or _ABOUT_STATUS.search(jql):
                self.warn_of_kept_status()

    def _about(self, client: Client, path: str, *allowed: int) -> object:
        """What the fetch can do without, from whichever version of the API has it."""
        missing = (400, 404, 410)
        for version in (3, 2) if self._is_cloud else (2, 3):
            reply = self._get(client, f"{version}/{path}", (), *missing, *allowed)
            if reply.status not in missing:
                return reply.data
        return None

    def _get(self, client: Client, path: str, parameters: Parameters, *allowed: int) -> Reply:
        """Jira answers a wrong token as it does an anonymous user, and says so only in headers."""
        reply = client.get(f"{self.root}/rest/api/{path}", parameters, (400, *allowed))
        is_refused = re.search("FAILED|DENIED", reply.headers.get("X-Seraph-LoginReason", ""))
        if client.signed_in and (is_refused or reply.headers.get("X-AUSERNAME") == "anonymous"):
            raise client.wrong_token()
        if reply.status not in (200, *allowed):
            raise client.refusal(reply)
        return reply


def _without_order(jql: str) -> str:
    for found in re.finditer(rf"{_QUOTED}|(\border\s+by\b)", jql, re.IGNORECASE):
        if found[1]:
            return jql[: found.start()].strip()
    return jql.strip()
