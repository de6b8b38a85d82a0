"""Where a webhook may go."""

import re
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from core.errors import Refused

_PORTS = {"https": 443, "http": 80}
_NAME = re.compile(r"(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\.)*[a-z](?:[a-z0-9-]{0,61}[a-z0-9])?")
_INTERNAL = [
    ip_network(each) for each in ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "127.0.0.0/8", "::1/128", "fc00::/7")
]
# Where one cloud serves a machine its own credentials. The others use link-local addresses.
_NEVER = ip_network("fd00:ec2::/32")


@dataclass(frozen=True)
class Destination:
    scheme: str
    host: str
    port: int
    target: str
    """The path and the query."""

    @property
    def authority(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return host if self.port == _PORTS[self.scheme] else f"{host}:{self.port}"

    @property
    def origin(self) -> str:
        """What an administrator allows."""
        return f"{self.scheme}://{self.authority}"


def read_destination(url: str) -> Destination:
    """Takes only what every reader of addresses reads alike, so that the host allowed is the host called."""
    if not re.fullmatch(r"[!-~]+", url) or re.search(r"[\\#]", url):
        raise Refused("Write the address in ASCII, without spaces, backslashes or a #.", field="url")
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise Refused("The host or the port cannot be read.", field="url") from None
    if parts.scheme not in _PORTS:
        raise Refused("The address must start with https://.", field="url")
    if "@" in parts.netloc:
        raise Refused("Leave out the user and password: the signature shows who is calling.", field="url")
    if not _is_host(host) or port == 0:
        raise Refused("The host must be a name, such as hooks.firm.example, or an IP address in full.", field="url")
    target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Destination(parts.scheme, host, port or _PORTS[parts.scheme], target)


def _is_host(host: str) -> bool:
    with suppress(ValueError):
        return "%" not in host and bool(ip_address(host))
    return len(host) <= 253 and bool(_NAME.fullmatch(host))


def may_call(address: str, *, internal: bool) -> bool:
    """Whether a host that resolves to this address is called. An internal host must resolve to an internal one."""
    found = ip_address(address)
    if isinstance(found, IPv6Address) and found.ipv4_mapped:
        found = found.ipv4_mapped
    if internal:
        return found not in _NEVER and any(found in network for network in _INTERNAL)
    tunnelled = isinstance(found, IPv6Address) and (found.sixtofour or found.is_site_local)
    return found.is_global and not (found.is_multicast or found.is_reserved or tunnelled)
