import re

import pytest
from celery import Celery
from django.apps import apps

from flex.host import needs
from flex.host.checks import check_host
from settlement.host.settings import add_folga
from tests.conftest import ROOT
from tests.plugin.manual import snippets

urlpatterns = []


def faults():
    return " ".join(message.msg for message in check_host())


def test_the_stand_alone_site_lacks_nothing():
    assert faults() == ""


@pytest.mark.parametrize("name", [*needs.APPS, *needs.LIBRARY_APPS, "django_q"])
def test_a_missing_app_is_named(monkeypatch, name):
    monkeypatch.setattr(apps, "is_installed", lambda app: app != name)
    assert faults() == f"INSTALLED_APPS lacks '{name}'."


@pytest.mark.parametrize("name", needs.MIDDLEWARE)
def test_a_missing_middleware_is_named(settings, name):
    settings.MIDDLEWARE = [path for path in settings.MIDDLEWARE if path != name]
    assert faults() == f"MIDDLEWARE lacks '{name}'."


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("MIDDLEWARE", needs.MIDDLEWARE[::-1]),
        ("TEMPLATES", []),
        ("STATICFILES_FINDERS", needs.FINDERS[:1]),
        ("TIME_ZONE", "UTC"),
        ("USE_TZ", False),
        ("LANGUAGES", [("en", "English")]),
        ("FOLGA_SITE_URL", "example.org"),
        ("MEDIA_ROOT", ""),
        ("OAUTH2_PROVIDER", {}),
        ("ROOT_URLCONF", __name__),
        ("LOGIN_URL", "nowhere"),
        ("FOLGA_METER_SOURCES", ["no.such.function"]),
        ("FOLGA_NOTIFICATION_CHANNELS", "one.path"),
        ("FOLGA_METER_FOLDER", "/no/such/folder"),
        ("FOLGA_METER_FOLDER_OPTIONS", {"label": "end"}),
        ("Q_CLUSTER", {}),
    ],
)
def test_an_unfit_setting_is_named(settings, name, value):
    setattr(settings, name, value)
    assert name in faults()


def test_the_helper_keeps_what_a_host_has_set_and_can_be_called_twice():
    host = {
        "INSTALLED_APPS": ("oauth2_provider.apps.DOTConfig",),
        "MIDDLEWARE": (needs.SESSIONS, "own", needs.CSRF),
        "LANGUAGES": [("en", "Inglês")],
        "CELERY_BROKER_URL": "memory://",
    }
    add_folga(host), add_folga(host)
    assert host["MIDDLEWARE"] == [needs.SESSIONS, needs.LOCALE, "own", needs.UPLOADS, needs.CSRF]
    assert host["LANGUAGES"] == [("en", "Inglês"), ("pt-pt", "Português")]
    assert {"oauth2_provider", "django_q"}.isdisjoint(host["INSTALLED_APPS"])
    assert host["INSTALLED_APPS"].count("flex") == 1


def test_the_manuals_lines_give_a_hosts_celery_the_task_and_the_schedule():
    app = Celery("host", broker="memory://", set_as_current=False, fixups=[])
    exec(snippets("celery.py")[0], {"app": app})
    assert app.conf.beat_schedule["settlement.runs.jobs.daily_settlement"]["task"] in app.tasks


def test_no_template_of_the_plugin_needs_a_route_or_a_tag_of_the_stand_alone_site():
    """`{% url ... as name %}` gives nothing where a route is missing, so that form is safe."""
    ours = r"""["'](?:flex|tenders|settlement|folga_api):"""
    needy = re.compile(
        rf"""{{% url (?!{ours})["'](?![^%]* as \w+ %}})|{{% load [^%]*(allauth|account)"""
    )
    files = [file for app in needs.APPS for file in ROOT.glob(f"templates/{app}/**/*.html")]
    assert files
    assert [file for file in files if needy.search(file.read_text())] == []
