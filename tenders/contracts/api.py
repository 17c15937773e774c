from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.scopes import Scope
from flex.api.views import ApiView
from tenders.contracts.models import Contract
from tenders.contracts.queries import visible_to
from tenders.contracts.serializers import ContractFilters, ContractSerializer

READERS = (*STAFF, *MEMBERS)


class Contracts(ApiView):
    @Action(Scope.CONTRACTS_READ, READERS, filters=ContractFilters, gives=ContractSerializer)
    def get(self, request: Request) -> QuerySet[Contract]:
        """List contracts. Each is a unit, with its terms."""
        return visible_to(request.user)


class OneContract(ApiView):
    @Action(Scope.CONTRACTS_READ, READERS, gives=ContractSerializer)
    def get(self, request: Request, pk: int) -> Contract:
        """Read a contract."""
        return get_object_or_404(visible_to(request.user), pk=pk)


urlpatterns = [
    path("contracts/", Contracts.as_view(), name="contracts"),
    path("contracts/<int:pk>/", OneContract.as_view(), name="contract"),
]
