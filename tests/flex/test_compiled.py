from uuid import uuid4

from flex.compiled import Blank, compiled
from tenders.dispatch.models import Need
from tests.factories.dispatch import at
from tests.factories.tenders import a_zone


def test_a_query_is_written_once_and_reads_the_database_every_time(db):
    builds = []

    @compiled
    def find():
        builds.append(1)
        return Need.objects.filter(token=Blank(Need, "token"), end__gt=Blank(Need, "end"))

    token = uuid4()  # As a host's key for its users may be. SQLite has no such type.
    assert find(token=token, end=at("18:59")) is None
    span = {"start": at("18:00"), "end": at("19:00")}
    need = Need.objects.create(zone=a_zone(), direction="up", power_w=5, token=token, **span)
    found = find(token=token, end=at("18:59"))
    assert (found, found.token, found.end) == (need, token, at("19:00"))
    assert find(token=token, end=at("19:00")) is None
    assert find(token=uuid4(), end=at("18:59")) is None
    assert len(builds) == 1
