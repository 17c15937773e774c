from django.db import models


class Heartbeat(models.Model):
    """When a queue last ran the small job that it is given every minute."""

    queue = models.CharField(max_length=10, primary_key=True)
    at = models.DateTimeField()


class Alarm(models.Model):
    """A problem that the staff have been told of, so that they are told once."""

    key = models.CharField(max_length=100, primary_key=True)
    raised_at = models.DateTimeField()
