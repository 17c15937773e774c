from django.urls import path, re_path

from tenders.contracts import views
from tenders.contracts.signing import views as signing

urlpatterns = [
    path("contracts/", views.contracts, name="contracts"),
    path("contracts/<int:pk>/", views.contract, name="contract"),
    re_path(
        r"^contracts/(?P<pk>[0-9]+)/checks/(?P<kind>technical|economic|legal)/$",
        signing.check,
        name="contract-check",
    ),
    path("contracts/<int:pk>/draft/", signing.draft, name="contract-draft"),
    path("contracts/<int:pk>/question/", signing.ask, name="contract-ask"),
    path("contracts/<int:pk>/withdrawal/", signing.withdraw, name="contract-withdraw"),
    path("contracts/questions/<int:pk>/", signing.answer, name="contract-answer"),
    path("contracts/drafts/<int:pk>/copy/", signing.sign, name="contract-sign"),
    path("contracts/copies/<int:pk>/", signing.signature, name="contract-signature"),
]
