from django.db import models


class Provider(models.Model):
    """An entity that sells flexibility."""

    name = models.CharField(max_length=200)
    nif = models.CharField(max_length=9, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
