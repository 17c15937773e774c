from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.notifications.packing import unpack
from flex.providers.models import Provider
from settlement.statements.rules import Item, Part

PARTS = {
    Part.CURRENT.value: _("This month"),
    Part.CORRECTION.value: _("Correction"),
    Part.CARRIED.value: _("Still pending"),
}


class NumberSeries(models.Model):
    """A kind's last number. Every step of a closing locks this row, so closings take turns."""

    kind = models.CharField(max_length=20, primary_key=True)
    last = models.PositiveIntegerField(default=0)


class Closing(models.Model):
    """A month's statements of one kind: drafts until it is approved, and frozen from then on."""

    kind = models.CharField(max_length=20)
    month = models.DateField()
    fingerprint = models.CharField(max_length=64)
    """Of all that its statements say."""
    prepared_at = models.DateTimeField()
    prepared_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    approved_at = models.DateTimeField(null=True)
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["kind", "month"], name="month_closed_once"),
            models.UniqueConstraint(
                fields=["kind"], condition=Q(approved_at=None), name="one_draft_closing"
            ),
        ]

    def get_absolute_url(self) -> str:
        return reverse("settlement:closed-month", args=[self.pk])


class Statement(models.Model):
    """What one provider is owed for a month. It has no number while it is a draft."""

    closing = models.ForeignKey(Closing, models.PROTECT, db_index=False, related_name="statements")
    kind = models.CharField(max_length=20)
    month = models.DateField()
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="statements")
    activity = models.CharField(max_length=20, blank=True)
    number = models.CharField(max_length=30, blank=True)
    issued_at = models.DateTimeField(null=True)
    language = models.CharField(max_length=10)
    operator_details = models.JSONField()
    provider_details = models.JSONField()
    """Each party's `name`, `nif` and `address`, as they were."""
    details = models.JSONField(default=dict)
    """What its kind says of the statement as a whole."""
    net_cents = models.BigIntegerField()
    vat_percent = models.DecimalField(max_digits=5, decimal_places=2)
    vat_cents = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["closing", "provider", "activity"], name="one_statement_a_month"
            ),
            models.UniqueConstraint(
                fields=["number"], condition=~Q(number=""), name="statement_number_once"
            ),
            models.CheckConstraint(
                condition=Q(number="", issued_at=None) | (~Q(number="") & ~Q(issued_at=None)),
                name="statement_numbered_when_issued",
            ),
        ]

    def __str__(self) -> str:
        return self.number or gettext("Draft")

    def get_absolute_url(self) -> str:
        return reverse("settlement:statement", args=[self.pk])

    @property
    def total_cents(self) -> int:
        return self.net_cents + self.vat_cents


class Line(models.Model):
    """An item as a statement has it. `cents` is what the line adds to the statement."""

    statement = models.ForeignKey(Statement, models.CASCADE, db_index=False, related_name="lines")
    position = models.PositiveIntegerField()
    part = models.CharField(max_length=10, choices=PARTS)
    key = models.CharField(max_length=200, db_index=True)
    unit = models.CharField(max_length=100)
    month = models.DateField()
    heading = models.CharField(max_length=40)
    pending = models.BooleanField()
    before_cents = models.BigIntegerField()
    after_cents = models.BigIntegerField()
    cents = models.BigIntegerField()
    basis = models.CharField(max_length=100, blank=True)
    details = models.JSONField()
    causes = models.JSONField(default=list)
    """Packed messages."""

    class Meta:
        ordering = ["statement_id", "position"]
        constraints = [
            models.UniqueConstraint(fields=["statement", "key"], name="item_once_a_statement"),
            models.CheckConstraint(
                condition=Q(cents=F("after_cents") - F("before_cents")), name="line_is_a_difference"
            ),
        ]

    def get_absolute_url(self) -> str:
        return reverse("settlement:statement-line", args=[self.pk])

    @property
    def cause(self) -> str:
        return " ".join(map(unpack, self.causes))

    def as_item(self, provider_id: int, activity: str = "") -> Item:
        return Item(
            provider_id=provider_id,
            activity=activity,
            key=self.key,
            unit=self.unit,
            month=self.month,
            heading=self.heading,
            cents=self.after_cents,
            pending=self.pending,
            basis=self.basis,
            details=self.details,
        )


class EvidenceFile(models.Model):
    """The zip from which one unit's month can be recomputed."""

    statement = models.ForeignKey(Statement, models.CASCADE, related_name="evidence")
    unit = models.CharField(max_length=100)
    month = models.DateField()
    cents = models.BigIntegerField()
    """The unit's whole result for the month, over this statement and the earlier ones."""
    sha256 = models.CharField(max_length=64)
    days_shown = models.JSONField()
    """For each CPE, the first and last day of the readings that it holds."""
    content = models.BinaryField()

    class Meta:
        ordering = ["month", "unit"]


class Printout(models.Model):
    """An issued statement's PDF, kept from its first download so that no release changes it."""

    statement = models.OneToOneField(Statement, models.PROTECT, primary_key=True, related_name="+")
    content = models.BinaryField()


class Invoicing(models.Model):
    """What happened to a statement after it was issued."""

    statement = models.OneToOneField(
        Statement, models.PROTECT, primary_key=True, related_name="invoicing"
    )
    invoice_number = models.CharField(max_length=60, blank=True)
    paid_on = models.DateField(null=True)
