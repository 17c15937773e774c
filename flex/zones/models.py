from django.db import models


class Zone(models.Model):
    name = models.CharField(max_length=200, unique=True)
    geometry = models.JSONField()
    """A GeoJSON Polygon or MultiPolygon, in longitude and latitude."""

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
