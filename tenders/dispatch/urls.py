from django.urls import path

from tenders.dispatch import availability_views, desk_views, views

_ONE = "dispatch/instructions/<int:pk>/"
_SPANS = "dispatch/unavailability/"

urlpatterns = [
    path("dispatch/desk/", desk_views.desk, name="desk"),
    path("dispatch/board/", desk_views.board, name="board"),
    path("dispatch/board/<int:pk>/next/", desk_views.call_next, name="call-next"),
    path("dispatch/instructions/", views.instructions, name="instructions"),
    path("dispatch/instructions/new/", views.issue, name="issue"),
    path(_ONE, views.instruction, name="instruction"),
    path(f"{_ONE}answer/", views.answer, name="instruction-answer"),
    path(f"{_ONE}amend/", views.amend, name="instruction-amend"),
    path(f"{_ONE}cancel/", views.cancel, name="instruction-cancel"),
    path(f"{_ONE}cease/", views.cease, name="instruction-cease"),
    path(f"{_ONE}phone/", views.phone, name="instruction-phone"),
    path("dispatch/calendar/", availability_views.calendar, name="calendar"),
    path("dispatch/notices/", availability_views.notices, name="notices"),
    path("dispatch/notices/new/", availability_views.new_notice, name="notice-new"),
    path(_SPANS, availability_views.unavailabilities, name="unavailabilities"),
    path(f"{_SPANS}new/", availability_views.new_unavailability, name="unavailability-new"),
    path(
        f"{_SPANS}<int:pk>/withdraw/", availability_views.withdraw, name="unavailability-withdraw"
    ),
]
