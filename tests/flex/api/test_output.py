from types import SimpleNamespace as Thing

import pytest
from rest_framework import serializers

from flex.api.fields import KiloField, Output


class Shape(Output):
    power = KiloField(source="inner.watts", allow_null=True)
    name = serializers.CharField()
    note = serializers.CharField(required=False)


@pytest.mark.parametrize(
    ("thing", "shown"),
    [
        (Thing(inner=Thing(watts=1500), name="a", note=None), {"power": "1.500", "note": None}),
        (Thing(inner=None, name="a", note="b"), {"power": None, "note": "b"}),
        (Thing(inner={"watts": 1}, name="a", note="b"), {"power": "0.001", "note": "b"}),
        (Thing(inner=Thing(watts=0), name=lambda: "a", note="b"), {"power": "0.000", "note": "b"}),
        (Thing(inner=Thing(watts=0), name="a"), {"power": "0.000"}),
        ({"inner": Thing(watts=0), "name": "a"}, {"power": "0.000"}),
    ],
)
def test_values_are_found_in_objects_mappings_and_methods(thing, shown):
    assert Shape(thing).data == {"name": "a", **shown}


def test_a_field_that_is_needed_and_absent_is_a_fault():
    with pytest.raises(AttributeError, match="name"):
        Shape(Thing(inner=None)).data  # noqa: B018
