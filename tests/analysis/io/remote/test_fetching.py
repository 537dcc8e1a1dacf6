import shutil
import ssl
import subprocess
import sys
import time
from datetime import UTC, datetime
from threading import Event

import numpy as np
import pytest

from analysis.data.bug_log import epoch_seconds
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import attempt
from analysis.io.releases import releases_in
from analysis.io.remote import client, fetching
from analysis.io.remote.opening import open_document
from analysis.io.remote.tokens import use_in_this_run
from analysis.progress import Cancelled, no_progress
from tests.stand_ins import KINDS, TOKEN, issue

WITH_TOTALS = ("jira-dc", "gitlab", "redmine")


def fetch(server, token=None, progress=no_progress):
    use_in_this_run(server.host, server.token if token is None else token)
    return open_document(server.address, progress=progress)


def read(server, token=None, **options):
    return attempt(fetch(server, token), ReadOptions(**options)).reading()


def is_later_page(request):
    return any(
        request.query.get(key, "0") != "0"
        for key in ("startAt", "offset", "after", "nextPageToken")
    )


def once(fault, times=1):
    left = iter(range(times))
    return lambda request: (
        fault() if is_later_page(request) and next(left, None) is not None else None
    )


@pytest.mark.parametrize("kind", KINDS)
def test_every_bug_is_read_with_its_closing_severity_and_version(serve, kind):
    server = serve(kind)
    before = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    document = fetch(server)
    tried, bugs = attempt(document, ReadOptions()), server.bugs(signed_in=True)
    record = tried.reading().record
    assert record.bugs.opened.tolist() == [epoch_seconds(each["created"]) for each in bugs]
    closed = [epoch_seconds(each["closed"]) if each["closed"] else np.inf for each in bugs]
    assert record.bugs.closed.tolist() == closed
    assert list(record.bugs.severities) == [each["severity"] for each in bugs]
    assert tried.interpretation.remarks.rejected.total() == sum(e["is_duplicate"] for e in bugs)
    assert [(each.name, each.bugs) for each in releases_in(tried)] == [("1.0", 27), ("1.1", 27)]
    assert 0 <= round((record.end - before).total_seconds()) < 60
    assert b"Confidential" not in document._content
    assert not any("page" in each for each in tried.reading().warnings)


def test_an_export_and_the_direct_reading_agree(serve):
    server = serve("jira-dc")
    lines = ["Issue key,Issue Type,Priority,Custom field (Severity),Resolution,Created,Resolved"]
    for each in server.issues:
        resolution = "Duplicate" if each["is_duplicate"] else "Fixed" * bool(each["closed"])
        dates = [
            f"{each[key]:%d/%b/%y %I:%M %p}" if each[key] else "" for key in ("created", "closed")
        ]
        cells = [f"APP-{each['number']}", each["type"], "Medium", each["severity"], resolution]
        lines.append(",".join([*cells, *dates]))
    options = {"end": "2025-04-01", "skip_rejected": True}
    exported = (
        attempt(Document.from_text("\n".join(lines)), ReadOptions(**options)).reading().record
    )
    direct = read(server, **options).record
    assert (direct.lengths.tolist(), direct.tail) == (exported.lengths.tolist(), exported.tail)
    assert direct.columns["severity"] == exported.columns["severity"]
    assert direct.bugs.closed.tolist() == exported.bugs.closed.tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_an_issue_added_meanwhile_shifts_the_pages_and_none_counts_twice(serve, kind):
    server = serve(kind)
    server.fault = once(lambda: server.issues.insert(0, issue(61)))
    opened = read(server).record.bugs.opened
    # Only a total shows that one was put among the pages already read.
    assert len(opened) == len(set(opened)) == 54 + (kind in WITH_TOTALS)


@pytest.mark.parametrize("kind", WITH_TOTALS)
def test_an_issue_deleted_meanwhile_hides_no_other(serve, kind):
    server = serve(kind)
    server.fault = once(lambda: server.issues.pop(0) and None)
    opened = read(server).record.bugs.opened.tolist()
    assert opened == [epoch_seconds(each["created"]) for each in server.bugs(signed_in=True)]


def test_pages_that_fall_short_of_the_total_or_never_end_are_refused(serve):
    server = serve("jira-dc")
    server.fault = lambda r: (200, {}, {"total": 60, "issues": []}) if is_later_page(r) else None
    with pytest.raises(InputError, match="only 25 of the 60"):
        fetch(server)
    server = serve("jira-cloud")
    server.fault = lambda request: request.query.pop("nextPageToken", None) and None
    with pytest.raises(InputError, match="same pages"):
        fetch(server)


@pytest.mark.parametrize(("kind", "pages"), [("gitlab", 1), ("github", 2)])
def test_past_the_limit_it_stops_early(serve, monkeypatch, kind, pages):
    monkeypatch.setattr(fetching, "MOST_ISSUES", 40)
    server = serve(kind, issues=200)
    with pytest.raises(InputError, match=r"more than 40 issues.*Filter the list"):
        fetch(server)
    assert len(server.requests) == pages


@pytest.mark.parametrize(
    ("status", "headers"),
    [
        (429, {"Retry-After": 30}),
        (403, {"X-RateLimit-Remaining": 0, "X-RateLimit-Reset": "later"}),
    ],
)
def test_it_waits_as_told(serve, monkeypatch, status, headers):
    waits, server = [], serve()
    monkeypatch.setattr(client.Client, "_pause", lambda _, seconds, step: waits.append(seconds))
    reset = {"X-RateLimit-Reset": int(time.time()) + 30} if "X-RateLimit-Reset" in headers else {}
    server.fault = once(lambda: (status, headers | reset, {}))
    assert read(server).record.failures == 54
    assert waits == [pytest.approx(30, abs=5)]
    server.fault = lambda _: (429, {"Retry-After": 3000}, {})
    with pytest.raises(InputError, match="Try again in 51 min"):
        fetch(server)


def drop_connection():
    raise ConnectionError


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda: (502, {}, "Bad gateway"), "keeps failing with status 502"),
        (lambda: (200, {"Content-Type": "application/json"}, '[{"id": 1'), "damaged replies"),
        (drop_connection, "connection was lost"),
    ],
)
def test_a_passing_fault_is_retried_a_few_times(serve, fault, cause):
    server = serve()
    server.fault = once(fault, times=3)
    assert read(server).record.failures == 54
    server.fault = once(fault, times=4)
    with pytest.raises(InputError, match=cause):
        fetch(server)


def test_progress_is_shown_and_a_silent_server_can_be_left(serve):
    server, steps, stuck, released = serve("gitlab"), [], Event(), Event()
    server.fault = once(lambda: stuck.set() or (released.wait(30) and None))

    def progress(share, step):
        steps.append((share, step))
        if stuck.is_set():
            raise Cancelled

    with pytest.raises(Cancelled):
        fetch(server, progress=progress)
    released.set()
    assert steps[-1] == (25 / 60, "25 of 60 issues")


@pytest.mark.parametrize("kind", KINDS)
def test_a_wrong_token_never_passes_for_fewer_issues(serve, kind):
    server = serve(kind)
    with pytest.raises(InputError, match="did not accept the token") as refusal:
        fetch(server, "me@example.org:wr0ng")
    assert "wr0ng" not in str(refusal.value)
    anonymous = read(server, "")
    assert anonymous.record.failures == len(server.bugs())
    assert "private issues are missing" in " ".join(anonymous.source.notes)
    server.is_public = False
    with pytest.raises(InputError, match="A private project needs a token"):
        fetch(server, "")


@pytest.mark.parametrize("kind", KINDS)
def test_a_missing_project_and_a_sign_on_page_are_told_apart(serve, kind):
    server = serve(kind)
    server.address = server.address.replace("APP", "GONE").replace("app", "gone")
    with pytest.raises(InputError, match="did not find that project"):
        fetch(server)
    server.fault = lambda _: (200, {}, "<html>Sign in</html>")
    with pytest.raises(InputError, match="sign-on page"):
        fetch(server)


def test_redmine_with_its_api_off_says_so(serve):
    server = serve("redmine")
    server.fault = lambda request: (403, {}, "") if "current" in request.place else None
    with pytest.raises(InputError, match="switched off"):
        fetch(server)


def test_the_token_follows_a_redirect_or_a_link_on_its_own_host_only(serve):
    server, other = serve(), serve()
    moved = "/api/v3/repos/acme/app/issues?state=all"
    server.fault = lambda r: (301, {"Location": moved}, {}) if "per_page" in r.query else None
    assert read(server).record.failures == 54
    for answer in (
        (302, {"Location": other.site + moved}, ""),
        (200, {"Link": f'<{other.site}{moved}>; rel="next"'}, []),
    ):
        server.fault = lambda _, answer=answer: answer
        with pytest.raises(InputError, match=f"{other.site}, which was not asked"):
            fetch(server)
    open_document(other.address)
    assert not any("Authorization" in headers for _, headers in other.requests)


def test_no_token_is_sent_unencrypted_or_repeated_from_a_reply(serve, monkeypatch):
    server = serve()
    server.fault = lambda _: (403, {}, {"message": f"{TOKEN} lacks a scope"})
    with pytest.raises(InputError, match=r'"\.\.\. lacks a scope"'):
        fetch(server)
    server.requests.clear()
    monkeypatch.setattr(client, "_is_loopback", lambda site: False)
    with pytest.raises(InputError, match="not encrypted"):
        fetch(server)
    assert not server.requests


def test_the_system_s_proxy_is_used(serve, monkeypatch):
    server, proxy = serve(), serve()
    monkeypatch.setattr(client, "_is_loopback", lambda site: False)
    monkeypatch.setenv("http_proxy", f"http://me:pass@{proxy.host}")
    monkeypatch.setenv("no_proxy", "")
    proxy.cap = 100
    fetch(server, "")
    [(asked, headers)] = proxy.requests
    assert (asked.startswith(server.site), server.requests) == (True, [])
    assert headers["proxy-authorization"] == "Basic bWU6cGFzcw=="


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_a_certificate_must_be_one_that_the_system_trusts(serve, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
    names = "-subj /CN=stand-in -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([*request.split(), *names.split(), *files], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    server = serve(context=context)
    with pytest.raises(InputError, match="does not trust the certificate"):
        fetch(server)
    assert not server.requests
    if sys.platform == "linux":
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert read(server).record.failures == 54
