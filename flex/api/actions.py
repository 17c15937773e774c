"""What one method of a view needs, takes and gives. It is enforced and documented from here."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import partial, wraps
from typing import TYPE_CHECKING, Any, Final

from django.db.models import QuerySet
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from flex.access.roles import Role
from flex.api.idempotency import write_once
from flex.api.paging import Filters, page_of
from flex.api.problems import refused
from flex.api.scopes import Scope
from flex.errors import Refusal

if TYPE_CHECKING:
    from flex.api.views import ApiView

READS = ("GET", "HEAD")
Handler = Callable[..., Any]


class _Public(Enum):
    PUBLIC = "public"


PUBLIC: Final = _Public.PUBLIC
"""In place of a scope: anyone may read, with no token."""


@dataclass(frozen=True)
class Action:
    """Decorates a view's `get`, `post`, `put`, `patch` or `delete`."""

    scope: Scope | _Public
    roles: Collection[Role] = ()
    takes: type[Serializer[Any]] | None = None
    """The body, which the method gets as `body`."""
    query: type[Serializer[Any]] | None = None
    """The query parameters, which the method gets as `query`."""
    filters: type[Filters] | None = None
    """Makes a list: the method returns a queryset, which is filtered and paged."""
    gives: type[Serializer[Any]] | None = None
    """Shows what the method returns. A `Response` is passed on as it is."""
    downloads: Collection[str] = ()
    """In place of `gives`, the media types of the file that the method answers with."""
    status: int = 200
    refusals: Mapping[type[Refusal], str] = field(default_factory=dict)
    """The field that each kind of refusal is about."""

    def __call__(self, method: Handler) -> Handler:
        @wraps(method)
        def handler(view: "ApiView", request: Request, **arguments: Any) -> Response:
            run = partial(self._run, method, view, request, arguments)
            if request.method in READS:
                return run()
            return write_once(request, run, client=view.client, now=view.now)

        vars(handler)["folga_action"] = self
        return handler

    def _run(
        self, method: Handler, view: "ApiView", request: Request, arguments: dict[str, Any]
    ) -> Response:
        context = {"request": request, "now": view.now}
        if self.takes:
            # No body parses as an empty form, in which every absent boolean would read as false.
            data = {} if request.data == {} else request.data
            arguments["body"] = _valid(self.takes(data=data, context=context))
        if self.query:
            arguments["query"] = _valid(self.query(data=request.GET.dict(), context=context))
        try:
            result = method(view, request, **arguments)
        except Refusal as refusal:
            raise refused(refusal, self.refusals) from refusal
        if isinstance(result, Response):
            return result
        if self.filters:
            return self._page(result, request, context)
        return Response(
            self.gives(result, context=context).data if self.gives else None, self.status
        )

    def _page(self, rows: QuerySet[Any], request: Request, context: dict[str, Any]) -> Response:
        assert self.filters is not None
        assert self.gives is not None
        page, following = page_of(rows, request, **_valid(self.filters(data=request.GET.dict())))
        results = self.gives(page, many=True, context=context).data
        return Response({"results": results, "next": following})


def action_of(view: object, method: str | None) -> Action | None:
    return getattr(getattr(view, (method or "").lower(), None), "folga_action", None)


def _valid(serializer: Serializer[Any]) -> Any:
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data
