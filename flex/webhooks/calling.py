"""One HTTP call, to an address that was checked.

`http.client` follows no redirect and knows no proxy, and here it is handed its socket, so the name
is not looked up a second time.
"""

import socket
import ssl
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from ipaddress import ip_address

from django.conf import settings

from flex.errors import Refusal, gettext_noop
from flex.webhooks.rules import Target, check_addresses, target_of

CONNECT_SECONDS = 3.0
ANSWER_SECONDS = 10.0
"""For the handshake, the request and the answer together, however slowly the bytes come."""
ADDRESSES_TRIED = 3


class Unreachable(Refusal):
    pass


def resolve(host: str, port: int) -> list[str]:
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_ADDRCONFIG)
    return list(dict.fromkeys(str(entry[4][0]) for entry in found))


def checked_addresses(target: Target) -> list[str]:
    try:
        addresses = [str(ip_address(target.host))]
    except ValueError:
        addresses = []
        with suppress(OSError, UnicodeError):
            addresses = resolve(target.host, target.port)
    if not addresses:
        raise Unreachable(gettext_noop("The name %(host)s was not found."), host=target.host)
    check_addresses(target, addresses, getattr(settings, "FOLGA_WEBHOOK_NETWORKS", []))
    return addresses


def post(url: str, body: bytes, headers: Mapping[str, str]) -> int:
    """Return the answer's status. Its body is never read."""
    target = target_of(url)
    with _connect(checked_addresses(target), target.port) as plain, plain.dup() as handle:
        plain.settimeout(ANSWER_SECONDS)
        deadline = time.monotonic() + ANSWER_SECONDS
        watchdog = threading.Timer(ANSWER_SECONDS, _cut, [handle])
        watchdog.start()
        try:
            status = _exchange(plain, target, body, headers)
            if time.monotonic() >= deadline:
                raise TimeoutError  # Headers that were cut off read as if they had ended.
            return status
        except (OSError, HTTPException) as error:
            raise _explained(error, late=time.monotonic() >= deadline) from error
        finally:
            watchdog.cancel()


def _connect(addresses: Sequence[str], port: int) -> socket.socket:
    for address in addresses[:ADDRESSES_TRIED]:
        with suppress(OSError):
            return socket.create_connection((address, port), CONNECT_SECONDS)
    raise Unreachable(gettext_noop("The server did not accept a connection."))


def _cut(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


def _exchange(plain: socket.socket, target: Target, body: bytes, headers: Mapping[str, str]) -> int:
    with closing(HTTPConnection(target.host, target.port)) as connection:
        connection.sock = plain
        if target.secure:
            connection.default_port = 443
            tls = ssl.create_default_context()
            connection.sock = tls.wrap_socket(plain, server_hostname=target.host)
        connection.request("POST", target.path, body, {**headers, "Connection": "close"})
        with connection.getresponse() as answer:
            return answer.status


def _explained(error: Exception, *, late: bool) -> Unreachable:
    if late:
        return Unreachable(gettext_noop("The server did not answer in time."))
    if isinstance(error, ssl.SSLCertVerificationError):
        template = gettext_noop("The server’s certificate is not trusted: %(cause)s")
        return Unreachable(template, cause=error.verify_message)
    return Unreachable(gettext_noop("The connection ended without a valid answer."))
