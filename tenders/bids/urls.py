from django.urls import path

from tenders.bids import bulk_views, views

urlpatterns = [
    path("bids/", views.bids, name="bids"),
    path("bids/<int:pk>/", views.receipt, name="bid"),
    path("bids/<int:pk>/revise/", views.revise_bid, name="revise-bid"),
    path("bids/<int:pk>/withdraw/", views.withdraw_bid, name="withdraw-bid"),
    path("calls/lots/<int:pk>/bid/", views.new_bid, name="new-bid"),
    path("calls/<int:pk>/bids/", bulk_views.upload_bids, name="upload-bids"),
    path("calls/<int:pk>/bids/template/", bulk_views.bid_template, name="bid-template"),
    path("calls/<int:pk>/bids/submit/", bulk_views.submit_bids, name="submit-bids"),
]
