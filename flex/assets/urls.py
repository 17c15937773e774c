from django.urls import path

from flex.assets import views
from flex.assets.bulk import views as bulk
from flex.assets.claims import views as claims
from flex.assets.evidence import views as evidence
from flex.assets.neighbours import views as neighbours

urlpatterns = [
    path("assets/", views.assets, name="assets"),
    path("assets/new/", views.add, name="asset_add"),
    path("assets/template/", bulk.assets_template, name="asset_template"),
    path("assets/upload/", bulk.upload_assets, name="asset_upload"),
    path("assets/upload/<int:pk>/", bulk.preview_assets, name="asset_preview"),
    path("assets/<int:pk>/", views.asset, name="asset"),
    path("assets/<int:pk>/edit/", views.edit, name="asset_edit"),
    path("assets/<int:pk>/connect/", views.connect, name="asset_connect"),
    path("assets/<int:pk>/claim/", views.claim_again, name="asset_claim"),
    path("assets/<int:pk>/retire/", views.retire, name="asset_retire"),
    path("assets/<int:pk>/reinstate/", views.reinstate, name="asset_reinstate"),
    path("assets/<int:pk>/documents/<slug:paper>/", evidence.send, name="asset_paper"),
    path("asset-documents/", evidence.documents, name="asset_papers"),
    path("asset-documents/<int:pk>/", evidence.check, name="asset_paper_check"),
    path("rights/", claims.claims, name="claims"),
    path("rights/<int:pk>/", claims.claim, name="claim"),
    path("neighbours/", neighbours.neighbours, name="neighbours"),
    path("neighbours/template/", bulk.neighbours_template, name="neighbour_template"),
    path("neighbours/upload/", bulk.upload_neighbours, name="neighbour_upload"),
    path("neighbours/upload/<int:pk>/", bulk.preview_neighbours, name="neighbour_preview"),
    path("neighbours/<int:pk>/", neighbours.neighbour, name="neighbour"),
    path("neighbours/<int:pk>/remove/", neighbours.remove, name="neighbour_remove"),
]
