import json
import logging
from io import StringIO

import pytest
from django.urls import reverse

from flex.access.roles import Role
from folga.logs import Formatter, without_secrets

SECRET = "s3cr3t-Zx81_kq7Lw"


@pytest.fixture
def log(caplog, monkeypatch):
    monkeypatch.delenv("FOLGA_LOG_FORMAT", raising=False)
    caplog.set_level(logging.INFO)
    handler = logging.StreamHandler(StringIO())
    handler.setFormatter(Formatter())
    logging.root.addHandler(handler)
    yield handler.stream
    logging.root.removeHandler(handler)


def lines(log):
    return [json.loads(line) for line in log.getvalue().splitlines()]


def test_every_line_of_a_request_has_the_id_that_its_answer_gives(client_as, log):
    client = client_as(Role.PROVIDER_VIEWER)
    answer = client.get(reverse("settlement:runs"), {"note": SECRET})
    assert {line["logger"] for line in lines(log)} == {"django.request", "folga.requests"}
    assert {line["request_id"] for line in lines(log)} == {answer["X-Request-ID"]}
    (line,) = (line for line in lines(log) if "status" in line)
    assert (line["status"], line["route"]) == (403, "settlement:runs")
    assert line["user_id"] == client.user.pk
    assert SECRET not in log.getvalue()


@pytest.mark.parametrize(("given", "kept"), [("proxy-0001", True), ('a "b" c d e f', False)])
def test_only_a_fit_id_from_a_proxy_is_kept(client, given, kept):
    answer = client.get("/health/live", headers={"x-request-id": given})
    assert (answer["X-Request-ID"] == given) == kept


def test_links_that_open_an_account_leave_no_token(client, db, log):
    for path in (
        reverse("flex:invitation", args=[SECRET]),
        reverse("account_confirm_email", args=[SECRET]),
        reverse("account_reset_password_from_key", args=["1", SECRET]),
    ):
        for variant in (path, path.rstrip("/"), f"{path}typo"):
            client.get(variant)
    assert len([line for line in lines(log) if "[hidden]" in line.get("path", "")]) == 9
    assert SECRET not in log.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "redis://:{}@localhost:6379/0",
        "postgresql://folga:p@{}@localhost/folga",
        "Authorization: Bearer {}",
        "host=localhost password={} dbname=folga",
        "{{'client_secret': '{}'}}",
        "/accounts/login/?next=%2Fjoin%2F{}%2F",
    ],
)
def test_a_secret_in_a_message_or_a_traceback_is_hidden(log, text):
    text = text.format(SECRET)
    logging.getLogger("any").error("Failed: %s", text, exc_info=ValueError(text))
    assert log.getvalue().count("[hidden]") == 2
    assert SECRET not in log.getvalue()


def test_the_secret_key_is_hidden_and_ordinary_text_is_not(monkeypatch):
    monkeypatch.setenv("SECRET_KEY", SECRET)
    plain = "GET /accounts/reset/sent/ and /oauth/token/ at http://127.0.0.1:8000/"
    assert without_secrets(f"{plain} {SECRET}") == f"{plain} [hidden]"


def test_a_line_break_starts_no_line_in_text_either(log, monkeypatch):
    monkeypatch.setenv("FOLGA_LOG_FORMAT", "text")
    logging.getLogger("any").warning("one\ntwo")
    assert log.getvalue().endswith(" WARNING any one\\ntwo\n")
