import ssl
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from flex.webhooks import calling
from flex.webhooks.rules import WrongAddress, check_addresses, signature, target_of
from tests.flex.webhooks.conftest import status

TARGET = target_of("https://hooks.test/")


def test_the_signature_is_that_of_the_standard_webhooks_example():
    secret, key = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek"
    signed = signature(secret, key=key, timestamp=1614265330, body=b'{"test": 2432232314}')
    assert signed == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "10.0.0.1", "172.16.0.1", "192.168.1.1", "169.254.0.1", "100.64.0.1"),
        *("0.0.0.0", "224.0.0.1", "192.0.0.9", "::1", "fe80::1", "fd00::1", "ff0e::1"),
        *("::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::"),
    ],
)
def test_the_rule_refuses_a_name_with_any_address_that_is_not_public(address):
    check_addresses(TARGET, ["193.0.0.1", "2a00::1"], [])
    with pytest.raises(WrongAddress, match="not a public"):
        check_addresses(TARGET, ["193.0.0.1", address], [])


def test_plain_http_and_private_addresses_pass_only_inside_an_allowed_network():
    plain = target_of("http://hooks.test/")
    check_addresses(plain, ["10.1.2.3"], ["10.1.0.0/16"])
    for address in ("10.2.0.1", "193.0.0.1"):
        with pytest.raises(WrongAddress, match="https"):
            check_addresses(plain, [address], ["10.1.0.0/16"])


@pytest.mark.parametrize(
    "url",
    [
        *("hooks.test", "ftp://hooks.test/", "https://", "https://a@hooks.test/", "https://[::1"),
        *("https://hooks.test:0/", "https://hooks.test:99999/", "https://hooks.test/a\r\nb: c"),
        *("https://hooks.test\\.a.test/", "https://ação.test/", "https://[fe80::1%25eth0]/"),
    ],
)
def test_a_malformed_address_is_refused(url):
    with pytest.raises(WrongAddress, match="full address"):
        target_of(url)


def test_loopback_is_not_called_unless_the_operator_allows_it(receiver, settings):
    settings.FOLGA_WEBHOOK_NETWORKS = []
    for host in ("hooks.test", "127.0.0.1"):
        with pytest.raises(WrongAddress, match="not a public"):
            calling.post(f"https://{host}:{receiver.server_port}/", b"{}", {})
    assert receiver.calls == []


def test_the_checked_address_is_called_with_no_proxy_and_no_redirect(receiver, monkeypatch):
    answers = [["127.0.0.1"]]
    monkeypatch.setattr(calling, "resolve", lambda host, port: answers.pop())
    for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, f"http://127.0.0.1:{receiver.server_port}")
    receiver.answer = status(307)
    assert calling.post(receiver.url, b"{}", {}) == 307
    [(path, headers, _)] = receiver.calls
    assert (path, headers["Host"]) == ("/in?token=t0ken", f"hooks.test:{receiver.server_port}")


@pytest.mark.parametrize("start", [b"HTTP/1.1 2", b"HTTP/1.1 200 OK\r\nX: "])
def test_an_answer_that_trickles_is_cut_off(receiver, monkeypatch, start):
    def trickle(handler):
        with suppress(OSError):
            handler.wfile.write(start)
            for _ in range(500):
                handler.wfile.write(b"0")
                time.sleep(0.02)

    monkeypatch.setattr(calling, "ANSWER_SECONDS", 0.3)
    receiver.answer = trickle
    with pytest.raises(calling.Unreachable, match="in time"):
        calling.post(receiver.url, b"{}", {})


def test_the_body_of_an_answer_is_not_waited_for(receiver):
    def endless(handler):
        handler.wfile.write(b"HTTP/1.1 200 OK\r\nContent-Length: 9999999999\r\n\r\n")
        handler.rfile.read(1)  # Returns when the caller hangs up.

    receiver.answer = endless
    assert calling.post(receiver.url, b"{}", {}) == 200


def certificate_for(host):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=test")
    now, day, pem = datetime.now(UTC), timedelta(days=1), serialization.Encoding.PEM
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), False)
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return builder.sign(key, hashes.SHA256()).public_bytes(pem) + private


def test_https_needs_a_trusted_certificate_for_the_very_name(
    receiver, names, tmp_path, monkeypatch
):
    file = tmp_path / "server.pem"
    file.write_bytes(certificate_for("hooks.test"))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(file)
    accept = receiver.get_request
    receiver.get_request = lambda: (context.wrap_socket(accept()[0], server_side=True), ("", 0))
    url = receiver.url.replace("http:", "https:")
    with pytest.raises(calling.Unreachable, match="not trusted"):
        calling.post(url, b"{}", {})
    monkeypatch.setenv("SSL_CERT_FILE", str(file))
    assert calling.post(url, b"{}", {}) == 204
    names["other.test"] = ["127.0.0.1"]
    with pytest.raises(calling.Unreachable, match="mismatch"):
        calling.post(url.replace("hooks", "other"), b"{}", {})
