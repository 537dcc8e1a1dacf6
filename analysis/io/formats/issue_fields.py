"""The fields that trackers nest inside an issue's JSON, and that their exports give a column."""

from typing import Any

Item = dict[str, Any]

CUSTOM_FIELDS = ("customFields", "custom_fields", "issue_field_values")
"""YouTrack's, Redmine's and GitHub's."""
LINKED_FIELDS = ("type", "status", "priority")
"""OpenProject's."""


def with_nested_fields(issue: Item) -> Item:
    links = _object(issue.get("_links"))
    flat = {name: links[name] for name in LINKED_FIELDS if name in links}
    for field in (each for name in CUSTOM_FIELDS for each in _objects(issue.get(name))):
        name = field.get("name") or field.get("issue_field_name")
        flat[str(name)] = field.get("single_select_option") or field.get("value")
    flat |= issue
    if flat.get("severity") == "UNKNOWN":  # GitLab's, for every issue but an incident.
        del flat["severity"]
    if category := _status_category(_object(issue.get("status"))):
        flat["status category"] = category
    if resolution := _implied_resolution(issue, links):
        flat["resolution"] = resolution
    return flat


def _status_category(status: Item) -> str:
    """Redmine and Jira say whether a status is closed, whatever the team has named it."""
    is_closed = status.get("is_closed")
    if key := _object(status.get("statusCategory")).get("key"):
        is_closed = None if key == "undefined" else key == "done"
    return "" if is_closed is None else "closed" if is_closed else "open"


def _implied_resolution(issue: Item, links: Item) -> str:
    """GitLab and Redmine have no resolution, and link a duplicate to its original."""
    duplicates = any(
        each.get("relation_type") == "duplicates" and each.get("issue_id") == issue.get("id")
        for each in _objects(issue.get("relations"))
    )
    if duplicates or links.get("closed_as_duplicate_of"):
        return "Duplicate"
    return "Moved" if issue.get("moved_to_id") else ""


def _object(value: object) -> Item:
    return value if isinstance(value, dict) else {}


def _objects(value: object) -> list[Item]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []
