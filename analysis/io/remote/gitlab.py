"""GitLab: a project's issues, or a group's."""

import re
from collections.abc import Iterator
from urllib.parse import quote, unquote

from analysis.io.remote.addresses import Address
from analysis.io.remote.client import Client
from analysis.io.remote.listing import PAGE_SIZE, Issue, Listing, Page, fields_of

FIELDS = (
    *("id", "iid", "state", "created_at", "closed_at", "moved_to_id"),
    *("type", "severity", "labels", "milestone"),
)
_PARAMETERS = {
    "label_name": "labels",
    "not[label_name]": "not[labels]",
    "milestone_title": "milestone",
    "not[milestone_title]": "not[milestone]",
    "type": "issue_type",
    **{name: name for name in ("author_username", "assignee_username", "search", "confidential")},
}
_ABOUT_THE_VIEW = re.compile(r"sort|scope|show|utf8|page\w*|\w+_page_size")


class GitLab(Listing):
    advice = "Make one under Preferences, Access tokens, with the scope read_api."

    def __init__(self, address: Address) -> None:
        super().__init__(address)
        path = re.sub(r"/-(/.*)?$|/issues(/\d+)?$|\.git$", "", unquote(address.path))
        parts = path.strip("/").split("/")
        if len(parts) < 2:
            raise address.without_project("GROUP/PROJECT/-/issues")
        self.name = parts[-1]
        self.paths = [_api_path("", parts)]
        """The second is for a GitLab that is installed in a folder of its host."""
        if len(parts) > 2:
            self.paths.append(_api_path(f"/{quote(parts[0])}", parts[1:]))
        self.parameters = {"scope": "all", "order_by": "created_at", "sort": "asc"}
        unused = []
        for name, value in address.query:
            if own := _PARAMETERS.get(name.removesuffix("[]")):
                self.parameters[own] = f"{self.parameters.get(own, '')},{value}".strip(",")
            elif name == "state" and value != "all":
                self.warn_of_dropped_status()
            elif name != "state" and not _ABOUT_THE_VIEW.fullmatch(name):
                unused.append(f"{name}={value}")
        self.warn_of_unused(unused)

    def pages(self, client: Client) -> Iterator[Page]:
        parameters = [*self.parameters.items(), ("per_page", PAGE_SIZE)]
        first = client.get(self.paths[0], parameters, [404])
        # Only the API itself says "not found" in JSON.
        if first.status == 404 and (first.data is not None or len(self.paths) == 1):
            raise client.refusal(first)
        if first.status == 404:
            first = client.get(self.paths[1], parameters)
        return self.linked_pages(client, first)

    def trimmed(self, issue: Issue) -> Issue:
        kept, links = fields_of(issue, FIELDS), issue.get("_links")
        if isinstance(links, dict) and links.get("closed_as_duplicate_of"):
            kept["_links"] = fields_of(links, ["closed_as_duplicate_of"])
        return kept


def _api_path(root: str, parts: list[str]) -> str:
    kind, names = ("groups", parts[1:]) if parts[0] == "groups" else ("projects", parts)
    return f"{root}/api/v4/{kind}/{quote('/'.join(names), safe='')}/issues"
