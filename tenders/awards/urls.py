from django.urls import path

from tenders.awards import staff_views, views

urlpatterns = [
    path("rankings/", views.rankings, name="rankings"),
    path("rankings/<int:pk>/", views.ranking, name="ranking"),
    path("rankings/<int:pk>/comment/", views.comment, name="comment-on-ranking"),
    path("rankings/comments/<int:pk>/", staff_views.answer_comment, name="answer-comment"),
    path("awards/", staff_views.awards, name="awards"),
    path("awards/<int:pk>/", staff_views.merit_order, name="merit-order"),
    path("awards/<int:pk>/award/", staff_views.award_lot, name="award-lot"),
    path("awards/<int:pk>/reject/", staff_views.reject_bids, name="reject-bids"),
    path("awards/<int:pk>/take-back/", staff_views.take_back, name="take-back-decision"),
    path("awards/<int:pk>/publish/", staff_views.publish, name="publish-ranking"),
    path("awards/bids/<int:pk>/pass-over/", staff_views.pass_over, name="pass-over-bid"),
    path("awards/bids/<int:pk>/restore/", staff_views.restore_bid, name="restore-bid"),
]
