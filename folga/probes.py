"""Answers monitors first: they call by IP address, over plain HTTP, and have no session."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

from settlement.monitoring import views

Handler = Callable[[HttpRequest], HttpResponseBase]
PROBES: dict[str, Handler] = {
    "/health/live": views.live,
    "/health/ready": views.ready,
    "/health/jobs": views.jobs,
    "/metrics": views.metrics,
}


def answer_probes(get_response: Handler) -> Handler:
    return lambda request: PROBES.get(request.path_info.rstrip("/"), get_response)(request)
