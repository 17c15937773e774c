from flex.parameters.models import ParameterAmendment
from flex.parameters.rules import Amendment, Parameters


def amendments() -> list[Amendment]:
    rows = ParameterAmendment.objects.order_by("pk").values_list("name", "applies_from", "value")
    return [Amendment(*row) for row in rows]


def parameters() -> Parameters:
    return Parameters(amendments())
