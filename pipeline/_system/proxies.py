"""An office's proxy cannot reach this machine's loopback, and every HTTP library would send it there all the same."""

import ipaddress
import os
import re
import sys
from contextlib import suppress
from urllib.parse import urlsplit
from urllib.request import getproxies, getproxies_environment, proxy_bypass

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def spare_loopback(*addresses: str) -> None:
    """Add loopback to `no_proxy`, for this process and its children, with any of these addresses that is on it."""
    proxies = getproxies()
    spared = [host.strip() for host in proxies.pop("no", "").split(",") if host.strip()]
    if not proxies or spared == ["*"]:
        return
    # The system's own settings, on Windows and macOS, are read only while the environment has none.
    if not getproxies_environment():
        spared += [host for host in map(_as_no_proxy, _system_exceptions()) if host]
        spared += [host for each in addresses if (host := urlsplit(each).hostname) and proxy_bypass(host)]
    for scheme, proxy in proxies.items():
        os.environ.setdefault(f"{scheme}_proxy", proxy)
    hosts = [*spared, *_LOOPBACK, *(str(urlsplit(each).hostname) for each in addresses if is_loopback(each))]
    os.environ["no_proxy"] = os.environ["NO_PROXY"] = ",".join(dict.fromkeys(hosts))


def _system_exceptions() -> list[str]:
    """The hosts that the system's settings reach without its proxy."""
    with suppress(OSError, ImportError, KeyError):
        if sys.platform == "win32":
            import winreg

            settings = r"Software\Microsoft\Windows\CurrentVersion\Internet Settings"
            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, settings) as key:
                return str(winreg.QueryValueEx(key, "ProxyOverride")[0]).split(";")
        if sys.platform == "darwin":
            from _scproxy import _get_proxy_settings

            return list(_get_proxy_settings()["exceptions"])
    return []


def _as_no_proxy(pattern: str) -> str | None:
    """`no_proxy` can name a host or a domain, but has no form for `10.*` or `<local>`."""
    match = re.fullmatch(r"\*?(\.?[\w-]+(?:\.[\w-]+)*)", pattern.strip())
    return match[1] if match else None


def is_loopback(address: str) -> bool:
    """Whether an address names this machine by its loopback."""
    try:
        host = urlsplit(address).hostname or ""
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
