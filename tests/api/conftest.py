import pytest


class Caller:
    """An API client that checks each answer's status, and returns its JSON."""

    def __init__(self, client):
        self.client = client

    def _send(self, method, path, data, status, **options):
        answer = getattr(self.client, method)(f"/api/v1/{path}", data, **options)
        assert answer.status_code == status, answer.text
        return answer.json()

    def get(self, path, query=None, status=200):
        return self._send("get", path, query, status)

    def rows(self, path, query=None):
        return self.get(path, query)["results"]

    def post(self, path, body=None, status=200, **options):
        return self._send("post", path, body or {}, status, **options)

    def patch(self, path, body, status=200):
        return self._send("patch", path, body, status)

    def faults(self, path, body, method="post"):
        """Return the fields that a refusal names."""
        return [error["field"] for error in self._send(method, path, body, 400)["errors"]]


@pytest.fixture
def ours(api_as, provider):
    return Caller(api_as(provider))


@pytest.fixture
def operator(api_as):
    return Caller(api_as(None))


@pytest.fixture
def anyone(client, db):
    return Caller(client)
