"""The queue against a small SMTP server on the loopback interface."""

import socketserver
import threading
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from django.core.mail import BadHeaderError, send_mail
from django.urls import reverse
from django.utils import timezone

from flex.access.roles import SYSTEM, Role
from flex.audit.operations import audit
from flex.notifications.jobs import send_due_emails
from flex.notifications.models import Email
from flex.notifications.queries import FOLDER_BACKEND

pytestmark = pytest.mark.django_db
LINK = "https://flex.example.org/reset/secret-key/"


class Smtp(socketserver.StreamRequestHandler):
    def handle(self):
        self.server.connections += 1
        if self.server.down:
            return
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            answer = b"250 ok"
            if line.lower().startswith(b"rcpt"):
                answer = (
                    b"550 who"
                    if b"unknown" in line
                    else b"451 later"
                    if b"busy" in line
                    else answer
                )
            elif line.lower().startswith(b"data"):
                self.wfile.write(b"354 go\r\n")
                self.server.received.append(b"".join(iter(self.rfile.readline, b".\r\n")))
            self.wfile.write(answer + b"\r\n")


@pytest.fixture(autouse=True)
def _queued(settings):
    settings.EMAIL_BACKEND = "flex.notifications.backends.QueueBackend"


@pytest.fixture
def smtp(settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        server.received, server.down, server.connections = [], False, 0
        settings.FOLGA_EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def queue(*names):
    send_mail("Reposição", f"Abra {LINK}", None, [f"{name}@example.org" for name in names])


def test_a_dead_server_loses_and_doubles_nothing(smtp, time_machine):
    time_machine.move_to(timezone.now(), tick=False)
    smtp.down = True
    queue("ana", "rui", "eva")
    assert smtp.connections == 0
    for minutes in (1, 2, 4, 8, 16, 32, 60, 60):
        send_due_emails()
        send_due_emails()
        waits = {one.due_at - timezone.now() for one in Email.objects.all()}
        assert waits == {timedelta(minutes=minutes)}
        time_machine.shift(timedelta(minutes=minutes))
    assert smtp.connections == 8
    smtp.down = False
    for _ in range(2):
        send_due_emails()
        time_machine.shift(timedelta(days=1))
    recipients = [message_from_bytes(one)["To"] for one in smtp.received]
    assert recipients == ["ana@example.org", "rui@example.org", "eva@example.org"]


def test_a_refused_recipient_holds_up_no_other(smtp, client_as):
    queue("unknown", "busy", "ana")
    send_due_emails()
    states = Email.objects.order_by("pk").values_list("state", flat=True)
    assert list(states.all()) == ["failed", "waiting", "delivered"]
    administrator = client_as(Role.ADMINISTRATOR)
    assert "550" in administrator.get(reverse("flex:outbox")).text
    administrator.post(reverse("flex:outbox_retry"))
    assert list(states.all()) == ["waiting", "waiting", "delivered"]


def test_one_worker_gets_a_message_and_another_takes_over_if_it_dies():
    queue("ana")
    first, second, now = Email.objects.get(), Email.objects.get(), timezone.now()
    assert (first.claim(now), second.claim(now)) == (True, False)
    assert not Email.objects.get().claim(now + timedelta(minutes=9))
    assert Email.objects.get().claim(now + timedelta(minutes=10))


def test_the_backend_refuses_a_line_break_in_a_header():
    with pytest.raises(BadHeaderError):
        send_mail("a\nBcc: x@example.org", "b", None, ["ana@example.org"])
    assert not Email.objects.exists()


@pytest.mark.parametrize("demo", [True, False])
def test_without_a_server_mail_is_filed_and_staff_read_it_only_in_the_demo(
    demo, settings, tmp_path, client_as
):
    settings.FOLGA_EMAIL_BACKEND, settings.EMAIL_FILE_PATH = FOLDER_BACKEND, tmp_path / "mail"
    if demo:
        audit("demo.created", by=SYSTEM)
    queue("ana")
    client, url = client_as(Role.ADMINISTRATOR), reverse("flex:outbox")
    page = reverse("flex:outbox_email", args=[Email.objects.get().pk])
    assert (LINK in client.get(page).text) is demo
    assert ("Reposição" in client.get(url, {"export": "csv"}).text) is demo
    send_due_emails()
    [file] = (tmp_path / "mail").iterdir()
    assert LINK in message_from_bytes(file.read_bytes(), policy=policy.default).get_content()
    assert file.stat().st_mode & 0o777 == 0o600
    assert (LINK in str(Email.objects.values().get())) is demo


def test_a_demo_with_a_mail_server_shows_staff_no_message(smtp, client_as):
    audit("demo.created", by=SYSTEM)
    queue("ana")
    page = reverse("flex:outbox_email", args=[Email.objects.get().pk])
    assert LINK not in client_as(Role.ADMINISTRATOR).get(page).text
