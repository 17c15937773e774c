from django.urls import path

from tenders.auctions import staff_views, views

urlpatterns = [
    path("calls/", views.public_tenders, name="public-tenders"),
    path("calls/<int:pk>/", views.tender, name="tender"),
    path("manage/", views.all_tenders, name="manage-tenders"),
    path("manage/new/", staff_views.new_tender, name="new-tender"),
    path("manage/<int:pk>/edit/", staff_views.edit_tender, name="edit-tender"),
    path("manage/<int:pk>/discard/", staff_views.discard_tender, name="discard-tender"),
    path("manage/<int:pk>/zones/", staff_views.add_lots, name="add-lots"),
    path("manage/<int:pk>/publish/", staff_views.publish_tender, name="publish-tender"),
    path("manage/<int:pk>/extend/", staff_views.extend_tender, name="extend-tender"),
    path("manage/lots/<int:pk>/edit/", staff_views.edit_lot, name="edit-lot"),
    path("manage/lots/<int:pk>/remove/", staff_views.remove_lot, name="remove-lot"),
    path("manage/lots/<int:pk>/cancel/", staff_views.cancel_lot, name="cancel-lot"),
]
