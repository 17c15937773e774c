from django.utils import timezone

from tenders.failures.detection import review_answers


def detect_unanswered() -> None:
    review_answers(timezone.now())
