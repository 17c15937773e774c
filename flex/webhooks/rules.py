"""Signatures, as Standard Webhooks has them, and which addresses may be called."""

import base64
import hmac
import re
from collections.abc import Iterable
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from flex.errors import Refusal, gettext_noop

SECRET_PREFIX = "whsec_"
PORTS = {"https": 443, "http": 80}
HOST_NAME = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?")
GLOBAL_UNICAST = ip_network("2000::/3")
# Ranges that some versions of Python take as global, and IPv6 ranges that carry an IPv4 address.
SPECIAL = [ip_network(one) for one in ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "2002::/16")]


class WrongAddress(Refusal):
    pass


@dataclass(frozen=True)
class Target:
    secure: bool
    host: str
    port: int
    path: str


def signature(secret: str, *, key: str, timestamp: int, body: bytes) -> str:
    raw = base64.b64decode(secret.removeprefix(SECRET_PREFIX))
    digest = hmac.digest(raw, f"{key}.{timestamp}.".encode() + body, "sha256")
    return "v1," + base64.b64encode(digest).decode()


def target_of(url: str) -> Target:
    malformed = WrongAddress(
        gettext_noop(
            "Give a full address such as https://example.org/folga, "
            "with no user name, spaces or accented letters."
        )
    )
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
        if not HOST_NAME.fullmatch(host):
            IPv6Address(host)
    except ValueError as error:
        raise malformed from error
    plain = re.fullmatch(r"[!-~]+", url) and not set("@%") & set(parts.netloc)
    if not plain or parts.scheme not in PORTS or port == 0:
        raise malformed
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Target(parts.scheme == "https", host, port or PORTS[parts.scheme], path)


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if address.version == 6 and address not in GLOBAL_UNICAST:
        return False
    special = any(address in network for network in SPECIAL)
    return address.is_global and not address.is_multicast and not special


def check_addresses(target: Target, addresses: Iterable[str], allowed: Iterable[str]) -> None:
    """Refuse unless each address is public and called by HTTPS, or is in an allowed network."""
    networks = [ip_network(network.strip(), strict=False) for network in allowed]
    for address in map(ip_address, addresses):
        if any(address in network for network in networks):
            continue
        if not target.secure:
            raise WrongAddress(gettext_noop("The address must start with https://."))
        if not is_public(address):
            template = gettext_noop("%(host)s is not a public Internet address.")
            raise WrongAddress(template, host=target.host)
