"""Each host's token: given in this run, set in the environment, or kept in the key store."""

import os
import re
from contextlib import suppress

from analysis.io.remote.addresses import host_of, split_credentials

SERVICE = "Failcast"
TOKEN, TOKEN_FOR = "FAILCAST_TOKEN", "FAILCAST_TOKEN_FOR"

_this_run: dict[str, str] = {}


def token_for(*hosts: str) -> str:
    """Empty if there is none. The hosts are a tracker's site and, where it differs, its API's."""
    if given := next(filter(None, map(_this_run.get, hosts)), ""):
        return given
    if os.environ.get(TOKEN) and _environment_host() in hosts:
        return os.environ[TOKEN].strip()
    return _stored(hosts[0])


def unused_token(host: str) -> str:
    """Why the environment's token was not sent. Empty if it holds none."""
    if not os.environ.get(TOKEN):
        return ""
    return f"{TOKEN} was not sent, as {TOKEN_FOR} is not {host}."


def use_in_this_run(host: str, token: str) -> None:
    """An empty token withdraws the one given."""
    _this_run[host] = token.strip()


def store(host: str) -> bool:
    """Put this run's token in the system's key store. False where there is none that works."""
    import keyring

    # Back ends raise their own errors, such as those of D-Bus, and the null one stores nothing.
    with suppress(Exception):
        keyring.set_password(SERVICE, host, _this_run[host])
    return _stored(host) == _this_run[host]


def forget(host: str) -> None:
    import keyring

    _this_run.pop(host, None)
    with suppress(Exception):
        keyring.delete_password(SERVICE, host)


def without_credentials(text: str) -> str:
    """An address, or `--option=ADDRESS`, without its secret, which then serves for this run."""
    if not (found := re.match(r"(--[\w-]+=)?(\s*https?://.*)", text, re.IGNORECASE | re.DOTALL)):
        return text
    url, secret = split_credentials(found[2])
    if secret:
        with suppress(ValueError):
            use_in_this_run(host_of(url), secret)
    return (found[1] or "") + url


def _environment_host() -> str:
    host = os.environ.get(TOKEN_FOR, "").strip()
    try:
        return host_of(host if "://" in host else f"https://{host}")
    except ValueError:
        return ""


def _stored(host: str) -> str:
    import keyring

    with suppress(Exception):
        return keyring.get_password(SERVICE, host) or ""
    return ""
