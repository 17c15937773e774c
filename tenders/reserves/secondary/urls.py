from django.urls import path

from tenders.reserves.secondary import staff_views, views

ROUND, DAY = "reserves/days/secondary/<int:pk>/", "reserves/days/<int:pk>/"
urlpatterns = [
    path(ROUND, views.result, name="secondary-round"),
    path(f"{ROUND}blocks/", views.blocks, name="secondary-blocks"),
    path(f"{ROUND}awards/", views.awards, name="secondary-awards"),
    path(f"{ROUND}offer/<int:unit_id>/", views.offer, name="secondary-offer"),
    path(f"{ROUND}sheet/", views.sheet, name="secondary-sheet"),
    path(f"{ROUND}flag/", staff_views.flag, name="secondary-flag"),
    path(f"{ROUND}clear/", staff_views.clear, name="secondary-clear"),
    path(f"{DAY}additional/", staff_views.additional, name="secondary-additional"),
    path(f"{DAY}exceptional/", staff_views.exceptional, name="secondary-exceptional"),
]
