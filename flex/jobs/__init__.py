"""Background jobs: plain functions, run by django-q2 or, given a broker, by Celery."""
