"""What would be asked, and of whom. No test here makes a request."""

import pytest

from analysis.errors import InputError
from analysis.io.remote.addresses import parse_address, split_credentials
from analysis.io.remote.client import may_carry_token, proxy_for
from analysis.io.remote.fetching import LISTINGS
from analysis.io.remote.tokens import token_for, without_credentials


def listing(url, tracker=None):
    address = parse_address(url, tracker)
    return LISTINGS[address.tracker](address)


@pytest.mark.parametrize(
    ("url", "root", "search"),
    [
        ("https://a.atlassian.net/browse/APP-12", "", 'project = "APP"'),
        ("https://a.atlassian.net/jira/software/c/projects/APP/boards/1", "", 'project = "APP"'),
        ("https://a.example/jira/projects/APP/summary", "/jira", 'project = "APP"'),
        ("https://a.example/secure/RapidBoard.jspa?projectKey=APP", "", 'project = "APP"'),
        ("https://a.example/issues/?filter=123", "", "filter = 123"),
        ("https://a.example/browse/APP-1?jql=type%3DBug+order+by+rank", "", "type=Bug"),
        ("https://a.example/issues/?jql=text~'order by'", "", "text~'order by'"),
        (
            "https://a.example/projects/APP/issues?jql=a=1 OR b=2",
            "",
            'project = "APP" AND (a=1 OR b=2)',
        ),
        ("https://api.atlassian.com/ex/jira/12-ab/browse/APP", "/ex/jira/12-ab", 'project = "APP"'),
    ],
)
def test_jira(url, root, search):
    found = listing(url)
    assert (found.root, found.jql) == (root, f"{search} ORDER BY created ASC, key ASC")
    assert not found.warnings


@pytest.mark.parametrize(
    ("url", "asked"),
    [
        ("https://github.com/acme/app", "https://api.github.com/repos/acme/app/issues"),
        (
            "https://www.github.com/acme/a.js/issues/7",
            "https://api.github.com/repos/acme/a.js/issues",
        ),
        ("https://x.ghe.com/acme/app.git", "https://api.x.ghe.com/repos/acme/app/issues"),
        ("https://a.example/acme/app/issues", "https://a.example/api/v3/repos/acme/app/issues"),
        (
            "https://gitlab.com/a/b/c/-/work_items",
            "https://gitlab.com/api/v4/projects/a%2Fb%2Fc/issues",
        ),
        ("https://a.example/groups/a/b/-/issues", "https://a.example/api/v4/groups/a%2Fb/issues"),
        (
            "https://a.example:8443/rm/projects/app",
            "https://a.example:8443/rm/projects/app/issues.json",
        ),
    ],
)
def test_the_list_that_would_be_asked(url, asked):
    found = listing(url)
    assert found.site + (found.paths[0] if hasattr(found, "paths") else found.path) == asked


def test_a_filter_is_carried_over_and_what_cannot_be_is_named():
    found = listing('https://github.com/a/b/issues?q=is:issue label:bug label:"to do" crash')
    assert found.parameters["labels"] == "bug,to do"
    assert '"crash"' in "".join(found.warnings)
    found = listing("https://gitlab.com/a/b/-/issues?label_name[]=bug&sort=x&weight=3")
    assert found.parameters["labels"] == "bug"
    assert 'applied: "weight=3".' in "".join(found.warnings)


@pytest.mark.parametrize(
    "url",
    [
        "https://a.example/issues/?jql=project=APP AND resolution=Unresolved",
        "https://a.example/issues/?jql=statusCategory != Done",
        "https://a.example/projects/APP/issues?filter=allopenissues",
        "https://github.com/a/b/issues?q=is:issue+state:open",
        "https://gitlab.com/a/b/-/issues?state=opened",
        "https://a.example/projects/app/issues?f[]=status_id&op[status_id]=o",
        "https://a.example/projects/app/issues?query_id=4",
    ],
)
def test_a_filter_that_hides_closed_bugs_is_pointed_out(url):
    assert "closed bugs" in "".join(listing(url).warnings)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("https://a.example/app", "which kind of tracker"),
        ("https://github.com/acme", "names no GitHub project"),
        ("https://a.atlassian.net/jira/your-work", "names no Jira project"),
        ("https://a.example:port/browse/A-1", "not a web address"),
        ("file:///browse/A-1", "not a web address"),
    ],
)
def test_an_address_that_names_no_project_is_refused(url, cause):
    with pytest.raises(InputError, match=cause):
        listing(url)


def test_credentials_leave_the_address_and_serve_only_its_host(key_store):
    assert split_credentials("https://a.example/x?projectKey=A&private_token=t%21#top") == (
        "https://a.example/x?projectKey=A",
        "t!",
    )
    pasted = "--source=https://me@x.org:p%40ss@A.example:443/x"
    assert without_credentials(pasted) == "--source=https://A.example:443/x"
    assert (token_for("a.example"), token_for("b.example")) == ("me@x.org:p@ss", "")
    assert not key_store.secrets


def test_the_environment_s_token_is_for_one_host_and_port(key_store, monkeypatch):
    key_store.set_password("Failcast", "a.example:8443", "stored")
    monkeypatch.setenv("FAILCAST_TOKEN", "set")
    assert token_for("a.example") == ""
    monkeypatch.setenv("FAILCAST_TOKEN_FOR", "A.example")
    hosts = ("a.example", "a.example:8443", "b.a.example", "a.example.org")
    assert list(map(token_for, hosts)) == ["set", "stored", "", ""]


def test_a_token_travels_encrypted_or_stays_on_this_computer(monkeypatch):
    sites = ("https://a.example", "http://127.0.0.1:80", "http://[::1]", "http://localhost")
    assert all(map(may_carry_token, sites))
    assert not any(map(may_carry_token, ("http://a.example", "http://127.0.0.1.a.example")))
    for name, value in (
        ("http", "proxy.example:3128"),
        ("https", "proxy.example:3128"),
        ("no", "b.example"),
    ):
        monkeypatch.setenv(f"{name}_proxy", value)
    sites = ("https://a.example", "https://b.example", "http://127.0.0.1:80")
    assert list(map(proxy_for, sites)) == ["http://proxy.example:3128", None, None]
