from django.db import models
from django.db.models import Q


class FolderFile(models.Model):
    """A file that was taken from the watched folder."""

    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    taken_at = models.DateTimeField()
    is_stored = models.BooleanField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["sha256"], condition=Q(is_stored=True), name="folder_file_stored_once"
            )
        ]
