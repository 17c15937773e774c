import pytest

from flex.calendar.rules import utc_text
from tenders.dispatch.models import Instruction
from tests.factories.live_market import a_call, a_unit, evening, soon


def at(hour, minute=0):
    return utc_text(soon(hour, minute))


def test_a_proposal_is_confirmed_once_and_the_next_unit_follows_a_refusal(operator, ours, provider):
    dear = a_unit(provider)
    cheap = a_unit(provider, zone=dear.zone, utilisation_price=200)
    sought = {"zone": dear.zone_id, "direction": "up", "power_kw": "80", **evening()}
    proposal, twin = (operator.get("dispatch/proposal/", sought) for _ in range(2))
    assert [(one["contract"], one["cost_eur"]) for one in proposal["lines"]] == [
        (cheap.pk, "16.00")
    ]
    assert [one["contract"] for one in proposal["left_out"]] == [dear.pk]
    need = operator.post("dispatch/needs/", proposal, 201)
    assert operator.post("dispatch/needs/", proposal, 201) == need
    assert operator.post("dispatch/needs/", twin, 409)["code"] == "proposal_changed"
    assert operator.faults("dispatch/needs/", proposal | {"power_kw": "90"}) == ["token"]
    path = f"dispatch/needs/{need['id']}/"
    assert operator.get(f"{path}offer/", status=404)["code"] == "nothing_lacking"

    ours.post(f"instructions/{need['instructions'][0]['id']}/decline/", {"reason": "A fault"})
    assert operator.get(path)["uncovered_kw"] == "80.000"
    offer = operator.get(f"{path}offer/")
    assert [operator.post(f"{path}offer/", offer)["uncovered_kw"] for _ in range(2)] == [
        "0.000"
    ] * 2
    called = [(one["contract"], one["status"]) for one in ours.rows("instructions/")]
    assert called == [(cheap.pk, "declined"), (dear.pk, "sent")]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"power_kw": "100.001"}, "power_kw"),
        ({"start": (17, 45)}, "start"),
        ({"end": (18, 50)}, "end"),
        ({"end": (18, 0)}, "end"),
        ({"contract": 0}, "contract"),
        ({"kind": "test"}, "kind"),
    ],
)
def test_an_instruction_that_breaks_a_rule_names_the_field(operator, provider, change, field):
    body = {"contract": a_unit(provider).pk, "power_kw": "100", **evening()}
    body |= {name: at(*one) if isinstance(one, tuple) else one for name, one in change.items()}
    assert operator.faults("instructions/", body) == [field]


def test_an_instruction_sent_again_without_a_key_books_nothing_more(operator, provider):
    body = {"contract": a_unit(provider).pk, "power_kw": "100", **evening()}
    operator.post("instructions/", body, 201)
    assert operator.post("instructions/", body, 409)["code"] == "already_booked"
    assert Instruction.objects.count() == 1


def test_an_instruction_is_amended_ceased_and_cancelled_with_each_version_kept(
    operator, ours, provider
):
    path = f"instructions/{a_call(provider).pk}/"
    change = {"end": at(20), "power_kw": "60", "power_from": at(19)}
    steps = [
        (one["start"], one["power_kw"]) for one in operator.post(f"{path}amend/", change)["steps"]
    ]
    assert steps == [(at(18), "100.000"), (at(19), "60.000")]
    assert ours.post(f"{path}accept/", {"version": 1}, 409)["code"] == "amended_since"
    ours.post(f"{path}accept/", {"version": 2})
    assert operator.post(f"{path}cease/", {"end": at(19, 30)})["end"] == at(19, 30)
    assert operator.post(f"{path}cancel/", {"reason": "Not needed"})["status"] == "cancelled"
    causes = [one["cause"] for one in ours.rows("instructions/versions/")]
    assert causes == ["issued", "amended", "accepted", "ceased", "cancelled"]
    assert ours.get(f"{path}baseline/", status=404)["code"] == "no_baseline"


def test_a_body_that_means_something_else_changes_nothing(operator, ours, provider):
    path = f"instructions/{a_call(provider).pk}/"
    assert ours.faults(f"{path}accept/", {"accept": False}) == ["accept"]
    assert operator.faults(f"{path}cease/", {"at": at(18, 30)}) == ["at"]
    assert operator.faults(f"{path}amend/", {"power_from": at(18, 30)}) == ["power_kw"]
    assert operator.faults(f"{path}amend/", {"reason": "None"}) == ["body"]
    assert ours.get(path)["version"] == 1


def test_a_late_availability_notice_says_which_days_are_not_paid(operator, provider):
    span = {"start": utc_text(soon(0, days=6)), "end": utc_text(soon(23, days=9))}
    body = span | {"contract": a_unit(provider, product="dynamic").pk}
    notice = operator.post("availability-notices/", body, 201)
    assert notice["late_days"] == [soon(0, days=6).date().isoformat()]
    secure = span | {"contract": a_unit(provider).pk}
    assert operator.faults("availability-notices/", secure) == ["contract"]


def test_a_provider_withdraws_its_own_unavailability_but_not_the_operator_s(
    operator, ours, provider
):
    body = {"contract": a_unit(provider).pk, "reason": "Repairs", **evening()}
    declared, recorded = (one.post("unavailability/", body, 201) for one in (ours, operator))
    assert ours.post("unavailability/", body, 201) == declared
    assert ours.post(f"unavailability/{declared['id']}/withdraw/")["withdrawn"]
    ours.post(f"unavailability/{recorded['id']}/withdraw/", status=403)
    assert ours.rows("unavailability/") == [recorded]
