"""Stand-ins for the four trackers, on the loopback address, and a key store in memory."""

import json
from base64 import b64encode
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qs, urlencode, urlsplit

from keyring.backend import KeyringBackend

TOKEN = "s3cret-t0ken"
EMAIL = "tester@example.org"
KINDS = ("jira-cloud", "jira-dc", "github", "gitlab", "redmine")
PAGES = {
    "jira-cloud": "/jira/software/c/projects/APP/issues",
    "jira-dc": "/browse/APP-1",
    "github": "/acme/app/issues",
    "gitlab": "/acme/app/-/issues",
    "redmine": "/projects/app/issues",
}
START = datetime(2025, 3, 3, 9)


class MemoryKeyring(KeyringBackend):
    priority = 0

    def __init__(self):
        self.secrets = {}

    def get_password(self, service, username):
        return self.secrets.get((service, username))

    def set_password(self, service, username, password):
        self.secrets[service, username] = password

    def delete_password(self, service, username):
        del self.secrets[service, username]


def issue(number, hours_apart=7.0):
    """Every tenth is a story, every third is open, and every seventh a duplicate if closed."""
    created = START + timedelta(hours=hours_apart * number)
    return {
        "number": number,
        "type": "Story" if number % 10 == 0 else "Bug",
        "created": created,
        "closed": None if number % 3 == 0 else created + timedelta(hours=5 + number % 40),
        "is_duplicate": number % 7 == 0 and number % 3 != 0,
        "severity": ("Critical", "Major", "Minor", "Minor")[number % 4],
        "version": "1.0" if number <= 30 else "1.1",
        "is_private": number % 11 == 0,
    }


def _utc(moment):
    return moment and f"{moment:%Y-%m-%dT%H:%M:%S}Z"


def _jira(each):
    def local(moment):
        return moment and f"{moment + timedelta(hours=2):%Y-%m-%dT%H:%M:%S}.000+0200"

    is_closed = bool(each["closed"])
    category = {"key": "done" if is_closed else "new"}
    resolution = {"name": "Duplicate" if each["is_duplicate"] else "Fixed"}
    fields = {
        "summary": "Confidential words",
        "issuetype": {"name": each["type"], "description": "Confidential words"},
        "status": {"name": "Shipped" if is_closed else "Inbox", "statusCategory": category},
        "priority": {"name": "Medium"},
        "customfield_10042": {"value": each["severity"], "id": "7"},
        "resolution": resolution if is_closed else None,
        "created": local(each["created"]),
        "resolutiondate": local(each["closed"]),
        "versions": [{"name": each["version"]}],
        "fixVersions": [],
        "components": [{"name": "Core"}],
    }
    return {"id": str(each["number"]), "key": f"APP-{each['number']}", "fields": fields}


def _github(each):
    reason = "duplicate" if each["is_duplicate"] else "completed"
    item = {
        "id": 9000 + each["number"],
        "number": each["number"],
        "title": "Confidential words",
        "body": "Confidential words " * 60,
        "state": "closed" if each["closed"] else "open",
        "state_reason": reason if each["closed"] else None,
        "created_at": _utc(each["created"]),
        "closed_at": _utc(each["closed"]),
        "type": None,
        "labels": [{"name": "bug"}, {"name": f"severity: {each['severity']}"}],
        "milestone": {"title": each["version"], "description": "Confidential words"},
    }
    return item | ({} if each["type"] == "Bug" else {"pull_request": {"url": "..."}})


def _gitlab(each):
    return {
        "id": 9000 + each["number"],
        "iid": each["number"],
        "title": "Confidential words",
        "state": "closed" if each["closed"] else "opened",
        "created_at": _utc(each["created"]),
        "closed_at": _utc(each["closed"]),
        "type": "ISSUE",
        "severity": "UNKNOWN",
        "labels": ["bug" if each["type"] == "Bug" else "feature", f"severity::{each['severity']}"],
        "milestone": {"title": each["version"]},
        "_links": {"closed_as_duplicate_of": "..." if each["is_duplicate"] else None},
    }


def _redmine(each):
    status = "Rejected" if each["is_duplicate"] else "Closed" if each["closed"] else "New"
    return {
        "id": each["number"],
        "subject": "Confidential words",
        "tracker": {"id": 1, "name": each["type"]},
        "status": {"name": status, "is_closed": bool(each["closed"])},
        "priority": {"name": "Normal"},
        "fixed_version": {"name": each["version"]},
        "custom_fields": [
            {"name": "Severity", "value": each["severity"]},
            {"name": "Customer", "value": "Confidential words"},
        ],
        "created_on": _utc(each["created"]),
        # It is kept after a reopening.
        "closed_on": _utc(each["closed"] or each["created"] + timedelta(hours=1)),
    }


class StandIn:
    """`fault(request)` may return a (status, headers, body) in place of the tracker's answer."""

    def __init__(self, kind="github", issues=60, cap=25, context=None):
        self.kind, self.cap = kind, cap
        self.issues = [issue(number) for number in range(1, issues + 1)]
        self.is_public = True
        self.requests = []
        self.fault = lambda request: None
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.stand_in = self
        self._server.handle_error = lambda *_: None
        if context:
            self._server.socket = context.wrap_socket(self._server.socket, server_side=True)
        self.host = f"127.0.0.1:{self._server.server_port}"
        self.site = f"{'https' if context else 'http'}://{self.host}"
        self.address = self.site + PAGES[kind]
        self.token = f"{EMAIL}:{TOKEN}" if kind == "jira-cloud" else TOKEN
        Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def bugs(self, signed_in=False):
        every = (each for each in self.issues if signed_in or not each["is_private"])
        return [each for each in every if each["type"] == "Bug"]

    def answer(self, request):
        given = request.headers.get("Authorization") or request.headers.get("X-Redmine-API-Key")
        right = {"jira-cloud": f"Basic {b64encode(self.token.encode()).decode()}", "redmine": TOKEN}
        request.signed_in = given == right.get(self.kind, f"Bearer {TOKEN}")
        request.is_wrong = bool(given) and not request.signed_in
        request.seen = [
            each
            for each in self.issues
            if request.signed_in or (self.is_public and not each["is_private"])
        ]
        return getattr(self, f"_as_{self.kind.partition('-')[0]}")(request)

    def _as_jira(self, request):
        headers = {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"} if request.is_wrong else {}
        path, query = request.place, request.query
        if path == "/rest/api/2/field":
            return 200, headers, [{"id": "customfield_10042", "name": "Severity"}]
        if self.kind == "jira-cloud" and path == "/rest/api/2/search":
            return 410, headers, {"errorMessages": ["The requested API has been removed."]}
        if path != ("/rest/api/2/search" if self.kind == "jira-dc" else "/rest/api/3/search/jql"):
            return 404, headers, {}
        if "APP" not in query["jql"] or (self.kind == "jira-dc" and not request.seen):
            return 400, headers, {"errorMessages": ["That value does not exist for 'project'."]}
        start = int(query.get("startAt") or query.get("nextPageToken") or 0)
        issues = [_jira(each) for each in request.seen[start : start + self.cap]]
        for each in issues:
            each["fields"] = {name: each["fields"][name] for name in query["fields"].split(",")}
        if self.kind == "jira-dc":
            return 200, headers, {"startAt": start, "total": len(request.seen), "issues": issues}
        more = {"nextPageToken": str(start + self.cap)}
        return 200, headers, {"issues": issues} | (more if request.seen[start + self.cap :] else {})

    def _as_github(self, request):
        if request.query.get("state") != "all":
            request.seen = [each for each in request.seen if not each["closed"]]
        return self._linked(request, "/api/v3/repos/acme/app/issues", _github, {})

    def _as_gitlab(self, request):
        total = {"X-Total": str(len(request.seen))}
        return self._linked(request, "/api/v4/projects/acme%2Fapp/issues", _gitlab, total)

    def _linked(self, request, path, form, headers):
        if request.is_wrong:
            return 401, {}, {"message": "Bad credentials"}
        if request.place != path or not (self.is_public or request.signed_in):
            return 404, {}, {"message": "Not Found"}
        start = int(request.query.get("after", 0))
        if request.seen[start + self.cap :]:
            later = urlencode(request.query | {"after": start + self.cap})
            links = f'<{self.site}{path}>; rel="first", <{self.site}{path}?{later}>; rel="next"'
            headers = headers | {"Link": links}
        return 200, headers, [form(each) for each in request.seen[start : start + self.cap]]

    def _as_redmine(self, request):
        if request.place == "/users/current.json":
            return (200, {}, {"user": {"id": 5}}) if request.signed_in else (401, {}, "")
        if request.place != "/projects/app/issues.json":
            return 404, {}, ""
        if not (self.is_public or request.signed_in):
            return 401, {}, ""
        seen = [e for e in request.seen if request.query.get("status_id") == "*" or not e["closed"]]
        start = int(request.query["offset"])
        issues = [_redmine(each) for each in seen[start : start + self.cap]]
        return 200, {}, {"issues": issues, "total_count": len(seen)}


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        stand_in, parts = self.server.stand_in, urlsplit(self.path)
        self.place = parts.path
        self.query = {name: values[-1] for name, values in parse_qs(parts.query).items()}
        stand_in.requests.append((self.path, dict(self.headers)))
        status, headers, body = stand_in.fault(self) or stand_in.answer(self)
        content = (body if isinstance(body, str) else json.dumps(body)).encode()
        kind = "text/html" if isinstance(body, str) else "application/json"
        self.send_response(status)
        for name, value in (
            {"Content-Type": kind, "Content-Length": len(content)} | headers
        ).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass
