import pytest
from django.http import HttpResponse
from django.urls import include, path

from flex.access.checks import check_guards
from flex.access.guards import routes_of
from flex.access.roles import Role

urlpatterns = [path("forgotten/", lambda request: HttpResponse("secret"), name="forgotten")]


@pytest.fixture
def forgetful_site(settings):
    class Site:
        urlpatterns = [
            path("", include((routes_of(__name__), "tenders"))),
            path("", include("flex.urls")),
        ]

    settings.ROOT_URLCONF = Site
    settings.LOGIN_URL = "/login/"


def test_every_route_of_the_site_has_a_guard():
    assert check_guards() == []


def test_a_route_without_a_guard_fails_the_checks(forgetful_site):
    (error,) = check_guards()
    assert "tenders:forgotten" in error.msg


def test_a_route_without_a_guard_refuses_even_the_administrator(
    forgetful_site, client_as, settings
):
    settings.TEMPLATES = []
    assert client_as(Role.ADMINISTRATOR).get("/forgotten/").status_code == 403


def test_a_signed_in_page_is_not_kept_by_caches(client_as):
    assert "no-store" in client_as(Role.AUDITOR).get("/")["Cache-Control"]
