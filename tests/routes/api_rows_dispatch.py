from uuid import uuid4

from flex.access.roles import STAFF, Role
from tenders.contracts.models import Contract
from tenders.dispatch.models import Need
from tests.factories.live_market import a_call, a_notice, a_unit, an_outage, evening, soon
from tests.routes.api_rows_base import ACTORS, BOTH, id_of
from tests.routes.api_table import ApiRoute


def on_a_unit(product="secure", **more):
    return lambda one: {"contract": a_unit(one, product=product).pk, **evening(), **more}


def sought(provider):
    return {"zone": a_unit(provider).zone_id, "direction": "up", "power_kw": "80", **evening()}


def choice(provider):
    line = {"contract": Contract.objects.latest("pk").pk, "power_kw": "80"}
    return {"start": evening()["start"], "lines": [line]}


def confirmation(provider):
    return sought(provider) | choice(provider) | {"token": str(uuid4())}


def a_declined_need(provider):
    declined = a_call(provider)
    zone = a_unit(provider, zone=declined.contract.zone).zone
    declined.declined, declined.need = (
        True,
        Need.objects.create(
            zone=zone, direction="up", start=soon(18), end=soon(19), power_w=80_000, token=uuid4()
        ),
    )
    declined.save()
    return declined.need


def a_version(provider):
    return a_call(provider).versions.get()


def dispatching(name, args=None, data=None, method="post", status=200):
    roles = (Role.DISPATCHER,)
    return ApiRoute(f"folga_api:{name}", "instructions:write", roles, args, method, data, status)


CALL, NEED = id_of(a_call), id_of(a_declined_need)
DECLARING = {
    "scope": "unavailability:write",
    "allowed": (*ACTORS, Role.DISPATCHER, Role.SETTLER),
    "method": "post",
}
ROUTES = [
    ApiRoute("folga_api:instructions", "instructions:read", BOTH, lists=a_call),
    ApiRoute("folga_api:instruction", "instructions:read", BOTH, CALL),
    ApiRoute("folga_api:instruction_versions", "instructions:read", BOTH, lists=a_version),
    ApiRoute("folga_api:accept_instruction", "instructions:answer", ACTORS, CALL, "post"),
    ApiRoute("folga_api:decline_instruction", "instructions:answer", ACTORS, CALL, "post"),
    dispatching("instructions", data=on_a_unit(power_kw="80"), status=201),
    dispatching("amend_instruction", CALL, lambda provider: {"power_kw": "50"}),
    dispatching("cancel_instruction", CALL),
    dispatching("cease_instruction", CALL, lambda provider: {"end": soon(18, 30).isoformat()}),
    dispatching("proposal", data=sought, method="get"),
    dispatching("needs", data=confirmation, status=201),
    dispatching("next_offer", NEED, method="get"),
    dispatching("next_offer", NEED, choice),
    ApiRoute("folga_api:needs", "instructions:read", STAFF, lists=a_declined_need),
    ApiRoute("folga_api:need", "instructions:read", STAFF, NEED),
    dispatching("notices", data=on_a_unit("dynamic"), status=201),
    ApiRoute("folga_api:notices", "instructions:read", BOTH, lists=a_notice),
    ApiRoute("folga_api:notice", "instructions:read", BOTH, id_of(a_notice)),
    ApiRoute("folga_api:unavailability", "contracts:read", BOTH, lists=an_outage),
    ApiRoute(
        "folga_api:unavailability",
        data=on_a_unit(reason="Repairs"),
        status=201,
        rival=400,
        **DECLARING,
    ),
    ApiRoute("folga_api:withdraw_unavailability", args=id_of(an_outage), **DECLARING),
]
