"""The address of a project in a tracker, as a browser shows it."""

import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote, urlsplit

from analysis.errors import Hinted, InputError, require_one_of

TRACKERS = {"jira": "Jira", "github": "GitHub", "gitlab": "GitLab", "redmine": "Redmine"}
_DEFAULT_PORTS = {"http": 80, "https": 443}
_SECRET = re.compile(r"key|api_?key|.*token|.*password|.*secret|jwt", re.IGNORECASE)
_USER_INFO = re.compile(r"(?<=://)([^/?#]*)@")
_SIGNS = (
    ("gitlab", r"[^?]*/-/"),
    ("github", r"(?:www\.)?github\.com/|[^/]*\.ghe\.com/"),
    ("jira", r"[^/]*\.atlassian\.(?:net|com)/"),
    ("gitlab", r"[^/]*gitlab"),
    ("github", r"[^/]*github"),
    ("jira", r"[^?]*/(?:(?:browse|projects)/[A-Z]|secure/)|.*[?&](?:jql|filter)="),
    ("redmine", r"[^/]*redmine|[^?]*/projects/[a-z\d]"),
    ("jira", r"[^/]*jira"),
    ("github", r"[^/]*/[^/]+/[^/]+/issues\b"),
)
"""What shows the tracker in "host/path?query", surest first."""


@dataclass(frozen=True)
class Address:
    url: str
    """Without credentials."""
    tracker: str

    @property
    def host(self) -> str:
        try:
            return host_of(self.url)
        except ValueError:
            return ""

    @property
    def site(self) -> str:
        """Such as "https://example.org:8443"."""
        return f"{urlsplit(self.url).scheme}://{self.host}"

    @property
    def path(self) -> str:
        return urlsplit(self.url).path.rstrip("/")

    @property
    def query(self) -> list[tuple[str, str]]:
        return parse_qsl(urlsplit(self.url).query)

    def without_project(self, example: str) -> InputError:
        return InputError(
            f"{self.url} names no {TRACKERS[self.tracker]} project. Open the project's issues in "
            f"a browser and copy that address, which looks like {self.site}/{example}."
        )


def is_address(place: object) -> bool:
    return isinstance(place, str) and bool(re.match(r"\s*https?://", place, re.IGNORECASE))


def parse_address(text: str, tracker: str | None = None) -> Address:
    url, _ = split_credentials(text)
    if not (is_address(url) and Address(url, "").host):
        raise InputError(
            "That is not a web address. Copy it from the browser, with the https:// at its start."
        )
    if not (tracker := tracker or tracker_of(url)):
        raise InputError(
            Hinted(
                f"{url} does not show which kind of tracker it is. Say which.",
                f"Use --tracker with one of {', '.join(TRACKERS)}.",
            )
        )
    require_one_of(tracker, TRACKERS)
    return Address(url, tracker)


def tracker_of(url: str) -> str | None:
    host, _, rest = url.partition("://")[2].partition("/")
    return next((name for name, sign in _SIGNS if re.match(sign, f"{host.lower()}/{rest}")), None)


def host_of(url: str) -> str:
    """In lower case, with the port unless it is the scheme's own. Raises ValueError."""
    parts = urlsplit(url)
    name = parts.hostname or ""
    name = f"[{name}]" if ":" in name else name.encode("idna").decode()
    if not re.fullmatch(r"[\w.:\[\]-]*", name):
        raise ValueError("not a host's name")
    is_usual = parts.port in (None, _DEFAULT_PORTS.get(parts.scheme))
    return name if is_usual else f"{name}:{parts.port}"


def split_credentials(text: str) -> tuple[str, str]:
    """The address without its user, password or key, and that secret: "user:password" or a key."""
    text = text.strip()
    user_info = _USER_INFO.search(text)
    text = re.sub(r"(?i);jsessionid=[^/?#]*", "", _USER_INFO.sub("", text, count=1))
    rest, _, query = text.partition("#")[0].partition("?")
    secret, kept = unquote(user_info[1]) if user_info else "", []
    for pair in filter(None, query.split("&")):
        name, _, value = pair.partition("=")
        if _SECRET.fullmatch(unquote(name)):
            secret = secret or unquote(value)
        else:
            kept.append(pair)
    return f"{rest}?{'&'.join(kept)}" if kept else rest, secret
