"""Every issue at an address, or none."""

import json
from contextlib import closing
from datetime import UTC, datetime

from analysis.data.record import MAX_POINTS
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.remote.addresses import Address, host_of
from analysis.io.remote.client import Client
from analysis.io.remote.github import GitHub
from analysis.io.remote.gitlab import GitLab
from analysis.io.remote.jira import Jira
from analysis.io.remote.listing import Issue, Listing
from analysis.io.remote.redmine import Redmine
from analysis.io.remote.tokens import token_for, unused_token
from analysis.io.source import Origin
from analysis.progress import Progress, no_progress

LISTINGS: dict[str, type[Listing]] = {
    "jira": Jira,
    "github": GitHub,
    "gitlab": GitLab,
    "redmine": Redmine,
}
MOST_ISSUES = MAX_POINTS
MOST_IDLE_PAGES = 20
"""Pages in a row with no new issue, after which the server is taken to be going in circles."""
_NARROW = "Filter the list in the browser, by type, version or date, and use that address."


def fetch(address: Address, progress: Progress = no_progress) -> Document:
    listing = LISTINGS[address.tracker](address)
    token = token_for(address.host, host_of(listing.site))
    with closing(Client(listing.site, token, listing.sign, listing.advice, progress)) as client:
        try:
            issues = _all_issues(listing, client)
        except _Incomplete:  # An issue that was deleted meanwhile shifts the pages.
            issues = _all_issues(listing, client)
        if not issues:
            raise client.no_access(f"{address.host} lists no issues at that address. Check it.")
    fetched = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    origin = Origin(address.url, address.tracker, fetched, bool(token))
    notes = () if token else ("Read without a token, so any private issues are missing.",)
    if not token and (unused := unused_token(address.host)):
        listing.warn(unused)
    content = json.dumps({"issues": issues}, separators=(",", ":")).encode()
    return Document.from_tracker(content, listing.name, origin, tuple(listing.warnings), notes)


class _Incomplete(InputError):
    """The pages do not add up to the total that the tracker states."""


def _all_issues(listing: Listing, client: Client) -> list[Issue]:
    found: dict[str, Issue | None] = {}
    total, has_shrunk, idle = 0, False, 0
    for page in listing.pages(client):
        known = len(found)
        for issue in page.issues:
            identity = next(filter(None, map(issue.get, ("id", "key", "number", "iid"))), issue)
            found[str(identity)] = listing.trimmed(issue)
        if page.total is not None:
            has_shrunk, total = has_shrunk or page.total < total, max(total, page.total)
        if max(total, len(found)) > MOST_ISSUES:
            raise InputError(
                f"{client.host} lists more than {MOST_ISSUES:,} issues there, which is the limit. "
                + _NARROW
            )
        idle = idle + 1 if len(found) == known else 0
        if idle > MOST_IDLE_PAGES:
            raise InputError(f"{client.host} keeps sending the same pages. {_NARROW}")
        # With no total, the bar still moves, and never arrives.
        share = len(found) / max(total or len(found) + 2000, len(found))
        client.report(share, f"{len(found):,}{f' of {total:,}' if total else ''} issues")
    if has_shrunk:
        raise _Incomplete(f"Issues were removed from {client.host} during the reading. Try again.")
    if len(found) < total:
        raise _Incomplete(
            f"{client.host} gave only {len(found):,} of the {total:,} issues that it counts, so "
            f"none was used. {_NARROW}"
        )
    return [issue for issue in found.values() if issue is not None]
