from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.contrib.auth.models import User
from django.core import mail
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import translation
from django_q.models import OrmQ

from flex.access.roles import Role
from flex.errors import Message
from flex.notifications.jobs import send_due_emails
from flex.notifications.models import Email, Notice
from flex.notifications.operations import forget, notify
from flex.notifications.packing import pack, unpack
from flex.notifications.queries import languages_of, members_of, staff_with
from flex.providers.models import Provider
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db
HOLIDAY = Message("%(day)s is a holiday.", {"day": date(2026, 6, 24)})


def tell(*users, subject=HOLIDAY, url="/holidays/"):
    notify(users, subject=subject, body=HOLIDAY, url=url)


@pytest.mark.parametrize(
    ("value", "english", "portuguese"),
    [
        (datetime(2026, 6, 30, 23, 30, tzinfo=UTC), "1 Jul 2026 00:30", "01/07/2026 00:30"),
        (Decimal("1234.50"), "1,234.50", "1 234,50"),
        (2026, "2026", "2026"),
        ("100 %(x)s Holidays", "100 %(x)s Holidays", "100 %(x)s Holidays"),
        (Message("Holidays"), "Holidays", "Feriados"),
        (translation.gettext_lazy("Holidays"), "Holidays", "Feriados"),
    ],
)
def test_a_value_is_worded_for_its_reader_and_not_its_writer(value, english, portuguese):
    with translation.override("pt-pt"):
        packed = pack(Message("%(it)s", {"it": value}))
        assert unpack(packed).replace("\xa0", " ") == portuguese
    assert unpack(packed).replace("\xa0", " ") == english


def test_each_recipient_gets_one_email_in_the_language_they_chose(client_as, user_with, settings):
    settings.FOLGA_SITE_URL = "https://flex.example.org/"
    switched, silent, gone = client_as(), user_with(), user_with()
    switched.post(reverse("flex:language"), {"language": "en"})
    gone.is_active = False
    tell(switched.user, switched.user, silent, gone)
    assert mail.outbox == []
    for _ in range(2):
        send_due_emails()
    assert [(one.to, one.subject) for one in mail.outbox] == [
        ([switched.user.email], "24\xa0Jun\xa02026 is a holiday."),
        ([silent.email], "24/06/2026 é feriado."),
    ]
    assert "\nhttps://flex.example.org/holidays/\n" in mail.outbox[0].body


def test_only_the_first_sign_in_sets_the_language(user_with):
    user = user_with()
    for language in ("en", "pt-PT"):
        client = Client(headers={"accept-language": language})
        client.post(reverse("account_login"), {"login": user.email, "password": PASSWORD})
    assert languages_of([user.pk]) == {user.pk: "en"}


def test_a_rollback_leaves_nothing_and_a_commit_queues_one_job(
    user_with, django_capture_on_commit_callbacks
):
    user = user_with()
    with django_capture_on_commit_callbacks(execute=True):
        with transaction.atomic():
            tell(user)
            transaction.set_rollback(True)
        assert (Notice.objects.count(), Email.objects.count()) == (0, 0)
        tell(user)
        tell(user)
    assert OrmQ.objects.count() == 1


def test_a_thousand_recipients_take_a_few_dozen_queries():
    users = User.objects.bulk_create(User(username=n, email=f"{n}@a.pt") for n in range(1000))
    with CaptureQueriesContext(connection) as queries:
        tell(*users)
    assert len(queries) < 30
    assert Email.objects.count() == Notice.objects.count() == 1000


def test_a_line_break_in_a_subject_makes_no_header(user_with):
    tell(user_with(), subject=Message("%(name)s", {"name": "A\r\nBcc: x@example.org\u2028B"}))
    send_due_emails()
    assert mail.outbox[0].subject == "A Bcc: x@example.org B"
    assert "Bcc" not in mail.outbox[0].message()


def test_recipients_are_found_by_provider_and_role(user_with, provider):
    administrator, viewer = user_with(Role.PROVIDER_ADMINISTRATOR), user_with(Role.PROVIDER_VIEWER)
    user_with(Role.PROVIDER_ADMINISTRATOR, Provider.objects.create(name="Rival"))
    reviewer = user_with(Role.REVIEWER)
    reviewer.folga_roles.create(role=Role.AUDITOR)
    viewer.folga_roles.create(role=Role.AUDITOR)
    assert set(members_of([provider.pk])) == {administrator, viewer}
    assert list(members_of([provider.pk], Role.PROVIDER_ADMINISTRATOR)) == [administrator]
    assert list(staff_with(Role.REVIEWER, Role.AUDITOR)) == [reviewer]


def test_opening_a_notice_marks_it_read_for_its_owner_alone(client_as):
    owner, other = client_as(), client_as()
    tell(owner.user, subject=Message("%(name)s", {"name": "<b>Moagem</b>"}))
    notice = {"notice": Notice.objects.get().pk}
    page = owner.get(reverse("flex:notifications")).text
    assert "&lt;b&gt;Moagem" in page
    assert "unread: 1" in page
    assert "Moagem" not in other.get(reverse("flex:notifications")).text
    assert other.post(reverse("flex:notifications_read"), notice).status_code == 404
    assert owner.post(reverse("flex:notifications_read"), notice).url == "/holidays/"
    assert "unread: 0" in owner.get(reverse("flex:notifications")).text


def test_marking_all_as_read_spares_what_came_after_the_page_was_shown(client_as):
    client = client_as()
    tell(client.user)
    shown = Notice.objects.get()
    tell(client.user)
    client.post(reverse("flex:notifications_read"), {"up_to": shown.pk})
    assert Notice.objects.get(read_at=None) != shown


def test_forgetting_a_person_leaves_the_others(user_with):
    leaving, staying = user_with(), user_with()
    tell(leaving, staying)
    forget(leaving)
    assert (Notice.objects.get().user, Email.objects.get().address) == (staying, staying.email)
