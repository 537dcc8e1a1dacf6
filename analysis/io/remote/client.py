"""GET requests to one host, with its token, bounded retries, and a cause for every refusal."""

import json
import re
import ssl
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from ipaddress import ip_address
from threading import Thread
from typing import Any
from urllib.parse import unquote, urlencode, urljoin, urlsplit
from urllib.request import getproxies, proxy_bypass

import truststore
import urllib3

from analysis.errors import Hinted, InputError
from analysis.io.limits import MAX_FILE_BYTES, check_size
from analysis.io.remote.addresses import host_of
from analysis.io.remote.tokens import TOKEN, TOKEN_FOR, unused_token
from analysis.progress import Progress
from analysis.version import VERSION

Parameters = Sequence[tuple[str, object]]

PAUSES = (0.5, 1.0, 2.0)
"""Seconds before each retry of a passing fault."""
MOST_THROTTLES = 6
LONGEST_WAIT = 600
MOST_REDIRECTS = 5
TIMEOUT = urllib3.Timeout(connect=15, read=90)
_POLL_SECONDS = 0.1
_PASSING = (408, 500, 502, 503, 504)
_SIGN_ON = (
    "Check the address. If a company sign-on stands in front of the tracker, ask its "
    "administrator to let tokens reach the API, or open an export instead."
)


@dataclass(frozen=True)
class Reply:
    url: str
    status: int
    headers: Mapping[str, str]
    data: Any
    """The parsed JSON, or None if the body is not JSON."""

    @property
    def next_page(self) -> str | None:
        link = re.search(r'<([^>]*)>[^<]*\brel="?next\b', self.headers.get("Link", ""))
        return urljoin(self.url, link[1]) if link else None


class Client:
    """It asks only `site`. A redirect or a paging link to anywhere else is refused."""

    def __init__(
        self,
        site: str,
        token: str,
        sign: Callable[[str], dict[str, str]],
        advice: str,
        progress: Progress,
    ) -> None:
        """`sign` gives the headers for a token, and `advice` says how to get one."""
        self.site, self.host = site, host_of(site)
        self.signed_in, self.advice = bool(token), advice
        self._progress, self._share, self._step = progress, 0.0, f"Asking {self.host}"
        if token and not may_carry_token(site):
            raise InputError(
                f"The token was not sent, as {site} is not encrypted. Use its https:// address."
            )
        if not (token.isascii() and token.isprintable()):
            raise InputError("The token holds characters that no token has. Copy it again.")
        signature = sign(token) if token else {}
        signed = [value.split()[-1] for value in signature.values() if value.strip()]
        self._secrets = list(filter(None, (token, token.rpartition(":")[2], *signed)))
        self._headers = {
            "Accept": "application/json",
            "Accept-Encoding": "gzip",
            "User-Agent": f"Failcast/{VERSION}",
            **signature,
        }
        self._pool = _pool_for(site)

    def close(self) -> None:
        self._pool.clear()

    def report(self, share: float, step: str) -> None:
        self._share, self._step = share, step
        self._progress(share, step)

    def get(self, url: str, parameters: Parameters = (), allowed: Collection[int] = ()) -> Reply:
        """A reply in JSON, or one with an `allowed` status. `url` may be a path on the site."""
        url = self.site + url if url.startswith("/") else url
        url += f"?{urlencode(parameters)}" if parameters else ""
        if not self._is_own(url):
            raise InputError(
                f"{self.host} says that the next page is at {_site_of(url)}, which was not asked. "
                "If the tracker has moved, use its new address."
            )
        for _ in range(MOST_REDIRECTS):
            reply = self._patiently(url)
            if not (300 <= reply.status < 400 and "Location" in reply.headers):
                break
            with suppress(ValueError):
                url = urljoin(url, reply.headers["Location"])
            if not self._is_own(url):
                raise InputError(
                    f"{self.host} redirects to {_site_of(url)}, which was not asked: it is a "
                    f"sign-on page, or the tracker has moved. {_SIGN_ON}"
                )
        if reply.status in allowed or (reply.status == 200 and reply.data is not None):
            return reply
        raise self.refusal(reply)

    def refusal(self, reply: Reply) -> InputError:
        said = self._said_in(reply)
        if reply.status < 400:
            return InputError(
                f"{self.host} answered with a web page, such as a sign-on page, and no issues. "
                + _SIGN_ON
            )
        if reply.status == 401:
            return self.wrong_token()
        if reply.status == 407:
            return InputError("The proxy wants a password. Add it to the system's proxy settings.")
        if reply.status == 403:
            return self.no_access(f"{self.host} denies access to these issues{said}.")
        if reply.status in (400, 404, 410):
            cause = f"{self.host} did not find that project or filter{said}. Check the address."
            return self.no_access(cause)
        if reply.status < 500:
            return InputError(
                f"{self.host} refused the request with status {reply.status}{said}. Try an address "
                "that lists fewer issues."
            )
        return InputError(f"{self.host} keeps failing with status {reply.status}. Try again later.")

    def wrong_token(self) -> InputError:
        if not self.signed_in:
            return self.no_access(f"{self.host} wants you to sign in.")
        return InputError(
            f"{self.host} did not accept the token: it is wrong or has expired. {self.advice}"
        )

    def no_access(self, cause: str) -> InputError:
        if self.signed_in:
            return InputError(f"{cause} Check that the token's owner may see the project.")
        hint = unused_token(self.host) or f"Put it in {TOKEN}, and {self.host} in {TOKEN_FOR}."
        return InputError(Hinted(f"{cause} A private project needs a token. {self.advice}", hint))

    def _is_own(self, url: str) -> bool:
        return _site_of(url) == self.site and "@" not in urlsplit(url).netloc

    def _said_in(self, reply: Reply) -> str:
        """The server's own reason, which may repeat the token."""
        data = reply.data if isinstance(reply.data, dict) else {}
        reasons = map(data.get, ("errorMessages", "message", "errors", "error"))
        reason = next(filter(None, reasons), "")
        text = " ".join(map(str, reason)) if isinstance(reason, list) else str(reason)
        for secret in self._secrets:
            text = text.replace(secret, "...")
        return f' ("{" ".join(text.split())[:200]}")' if text else ""

    def _patiently(self, url: str) -> Reply:
        pauses, throttles = list(PAUSES), 0
        while True:
            try:
                reply = self._cancellably(url)
            except (urllib3.exceptions.HTTPError, OSError) as error:
                if not pauses or _caused_by(error, ssl.SSLCertVerificationError):
                    raise self._unreachable(error) from None
                self._pause(pauses.pop(0), self._step)
                continue
            if (seconds := _throttled_for(reply, throttles)) is not None:
                throttles += 1
                if seconds > LONGEST_WAIT or throttles > MOST_THROTTLES:
                    raise InputError(
                        f"{self.host} has reached its limit of requests. Try again in "
                        f"{seconds / 60 + 1:.0f} min."
                        + " With a token, the limit is higher."
                        * (not self.signed_in)
                    )
                self._pause(seconds, f"Waiting {seconds:.0f} s, as {self.host} asks")
            elif pauses and (reply.status in _PASSING or _is_cut_short(reply)):
                self._pause(pauses.pop(0), self._step)
            elif _is_cut_short(reply):
                raise InputError(f"{self.host} keeps sending damaged replies. Try again later.")
            else:
                return reply

    def _cancellably(self, url: str) -> Reply:
        """A socket cannot be interrupted, so a thread waits on it and can be abandoned."""
        outcome: Future[Reply] = Future()

        def ask() -> None:
            try:
                outcome.set_result(self._request(url))
            except Exception as error:
                outcome.set_exception(error)

        self._progress(self._share, self._step)
        Thread(target=ask, name="Tracker", daemon=True).start()
        while not wait([outcome], _POLL_SECONDS).done:
            self._progress(self._share, self._step)
        return outcome.result()

    def _request(self, url: str) -> Reply:
        response = self._pool.request(
            "GET",
            url,
            headers=self._headers,
            redirect=False,
            retries=False,
            timeout=TIMEOUT,
            preload_content=False,
        )
        body = bytearray()
        while chunk := response.read(1 << 20):
            body += chunk
            check_size(len(body), MAX_FILE_BYTES, f"The reply of {self.host}")
        try:
            data = json.loads(body)
        except (ValueError, RecursionError):
            data = None
        return Reply(url, response.status, response.headers, data)

    def _pause(self, seconds: float, step: str) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self._progress(self._share, step)
            time.sleep(min(left, _POLL_SECONDS))

    def _unreachable(self, error: Exception) -> InputError:
        if _caused_by(error, ssl.SSLCertVerificationError):
            return InputError(
                f"This computer does not trust the certificate of {self.host}, so nothing was "
                "sent. Check the address. If your company issues its own certificates, ask for its "
                "root certificate to be added to the system's."
            )
        if _caused_by(error, ssl.SSLError):
            cause = "no encrypted connection could be made"
        elif isinstance(error, urllib3.exceptions.ProxyError):
            cause = "the proxy did not pass the request on"
        elif isinstance(error, urllib3.exceptions.NameResolutionError):
            cause = "its name is not known"
        else:
            cause = "it does not answer, or the connection was lost"
        return InputError(
            f"{self.host} cannot be reached: {cause}. Check the address, the network or VPN, and "
            "the system's proxy settings."
        )


def may_carry_token(site: str) -> bool:
    return site.startswith("https:") or _is_loopback(site)


def proxy_for(site: str) -> str | None:
    """The system's. Never for the loopback address, whose token travels unencrypted."""
    if _is_loopback(site) or proxy_bypass(host_of(site)):
        return None
    proxies = getproxies()
    proxy = proxies.get(urlsplit(site).scheme) or proxies.get("all")
    return proxy and (proxy if "://" in proxy else f"http://{proxy}")


def _pool_for(site: str) -> urllib3.PoolManager:
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if not (proxy := proxy_for(site)):
        return urllib3.PoolManager(ssl_context=context)
    try:
        parts = urllib3.util.parse_url(proxy)
        headers = urllib3.make_headers(proxy_basic_auth=parts.auth and unquote(parts.auth))
        return urllib3.ProxyManager(proxy, proxy_headers=headers, ssl_context=context)
    except ValueError:
        raise InputError("The system's proxy is not an HTTP proxy. Check its settings.") from None


def _is_loopback(site: str) -> bool:
    name = urlsplit(site).hostname or ""
    try:
        return ip_address(name).is_loopback
    except ValueError:
        return name == "localhost"


def _site_of(url: str) -> str:
    try:
        return f"{urlsplit(url).scheme}://{host_of(url)}"
    except ValueError:
        return "an address that is not valid"


def _caused_by(error: BaseException, kind: type[Exception]) -> bool:
    inner = (error.__cause__, *error.args)
    causes = (each for each in inner if isinstance(each, BaseException))
    return isinstance(error, kind) or any(_caused_by(each, kind) for each in causes)


def _is_cut_short(reply: Reply) -> bool:
    is_json = "json" in reply.headers.get("Content-Type", "")
    return reply.status == 200 and is_json and reply.data is None


def _throttled_for(reply: Reply, times_before: int) -> float | None:
    """The seconds to wait, or None if the reply is no request to slow down."""
    headers, now = reply.headers, time.time()
    is_spent = headers.get("X-RateLimit-Remaining") == "0"
    is_told = reply.status in (403, 503) and "Retry-After" in headers
    if not (reply.status == 429 or is_told or (reply.status == 403 and is_spent)):
        return None
    told = headers.get("Retry-After", "").strip()
    reset = headers.get("X-RateLimit-Reset") or headers.get("RateLimit-Reset", "")
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", told):
        return float(told)
    with suppress(ValueError):  # The server's clock may differ from this one.
        now = parsedate_to_datetime(headers.get("Date", "")).timestamp()
    with suppress(ValueError):
        return max(parsedate_to_datetime(told).timestamp() - now, 1.0)
    return max(int(reset) - now, 1.0) if reset.isdecimal() else 2.0**times_before
