import csv

import pytest
from django.urls import reverse

from flex.access.roles import Role


@pytest.fixture
def analyst(client_as):
    return client_as(Role.DISPATCHER)


@pytest.fixture
def look(analyst):
    def page(tab, client=analyst, **query):
        return client.get(reverse("tenders:analysis", args=[tab]), query)

    return page


@pytest.fixture
def numbers(look):
    """The rows that a page exports, without their heading, each as one text."""

    def rows(tab, **query):
        response = look(tab, export="csv", **query)
        assert response["Content-Type"].startswith("text/csv")
        return [",".join(row) for row in csv.reader(response.text.splitlines())][1:]

    return rows
