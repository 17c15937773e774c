from datetime import datetime
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from flex.assets.models import DIRECTIONS
from flex.calendar.rules import Period
from flex.zones.models import Zone
from tenders.contracts.models import Contract
from tenders.dispatch.rules import LEAST_POWER_W, Call, Kind, Notice, Status

KINDS = {Kind.SERVICE.value: _("Service"), Kind.TEST.value: _("Qualification test")}
STATUSES = {
    Status.SENT.value: pgettext_lazy("instruction", "Sent"),
    Status.ACCEPTED.value: pgettext_lazy("instruction", "Accepted"),
    Status.DECLINED.value: pgettext_lazy("instruction", "Declined"),
    Status.UNANSWERED.value: pgettext_lazy("instruction", "Unanswered"),
    Status.RUNNING.value: pgettext_lazy("instruction", "Running"),
    Status.ENDED.value: pgettext_lazy("instruction", "Ended"),
    Status.CANCELLED.value: pgettext_lazy("instruction", "Cancelled"),
}


class Span(models.Model):
    start = models.DateTimeField()
    end = models.DateTimeField()

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(condition=Q(end__gt=F("start")), name="%(class)s_has_length")
        ]

    @property
    def period(self) -> Period:
        return Period.covering(self.start, self.end)


class Need(Span):
    """Power that the desk sought in a zone. Its instructions are those issued to cover it."""

    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    power_w = models.BigIntegerField()
    token = models.UUIDField(unique=True)
    """Names the proposal that was confirmed, so that confirming it again issues nothing."""


class InstructionState(Span):
    """All that can change in an instruction."""

    issued_at = models.DateTimeField()
    power_w = models.BigIntegerField()
    """The power first instructed. An amendment adds to `changes`."""
    changes = models.JSONField(default=list, blank=True)
    """Pairs of a quarter-hour and the power from then on."""
    cancelled = models.BooleanField(default=False)
    acknowledged_at = models.DateTimeField(null=True, blank=True)
    declined = models.BooleanField(default=False)
    excluded_cpes = models.JSONField(default=list, blank=True)
    exclusion_reason = models.TextField(blank=True)
    waiver_reason = models.TextField(blank=True)
    """If given, an unknown reactive criterion is waived."""
    withholding_reason = models.TextField(blank=True)
    """If given, the utilisation payment is withheld."""

    class Meta(Span.Meta):
        abstract = True


class Instruction(InstructionState):
    """An instruction as it stands. `versions` holds every state that it has had, this one too."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, db_index=False, related_name="instructions"
    )
    code = models.CharField(max_length=100)
    kind = models.CharField(max_length=10, choices=KINDS)
    version = models.PositiveIntegerField(default=1)
    need = models.ForeignKey(
        Need, models.PROTECT, null=True, blank=True, related_name="instructions"
    )

    class Meta:
        indexes = [
            models.Index(fields=["contract", "start"], name="instruction_by_unit"),
            models.Index(fields=["start"], name="instruction_by_start"),
            models.Index(fields=["end"], name="instruction_by_end"),
            models.Index(fields=["need", "end"], name="instruction_by_need"),
        ]
        constraints = [
            *Span.Meta.constraints,
            models.UniqueConstraint(fields=["contract", "code"], name="instruction_code_once"),
            models.CheckConstraint(
                condition=Q(power_w__gte=LEAST_POWER_W), name="instruction_has_power"
            ),
        ]

    def __str__(self) -> str:
        return self.code

    def status(self, now: datetime) -> Status:
        return Status.CANCELLED if self.cancelled else self.as_call().status(now)

    def as_call(self) -> Call:
        return Call(
            code=self.code,
            kind=Kind(self.kind),
            issued_at=self.issued_at,
            period=self.period,
            power_w=self.power_w,
            changes=tuple((quarter, power) for quarter, power in self.changes),
            acknowledged_at=self.acknowledged_at,
            declined=self.declined,
            excluded_cpes=frozenset(self.excluded_cpes),
            reactive_waived=bool(self.waiver_reason),
            withheld=bool(self.withholding_reason),
        )


class InstructionVersion(InstructionState):
    instruction = models.ForeignKey(
        Instruction, models.PROTECT, db_index=False, related_name="versions"
    )
    number = models.PositiveIntegerField()
    cause = models.CharField(max_length=30)
    """What made this version, as in the audit code `instruction.<cause>`."""
    note = models.TextField(blank=True)
    """The reason given for it, or who answered by phone. Both sides see it."""
    recorded_at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["instruction", "number"], name="version_number_once")
        ]


STATE_FIELDS = tuple(field.name for field in InstructionState._meta.fields)


class AvailabilityNotice(Span):
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="notices")
    issued_at = models.DateTimeField()

    def as_notice(self) -> Notice:
        return Notice(self.issued_at, Period.within(self.start, self.end))


class Standing(models.Manager["Unavailability"]):
    def get_queryset(self) -> models.QuerySet["Unavailability"]:
        return super().get_queryset().filter(withdrawn=False)


class Unavailability(Span):
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="unavailabilities")
    reason = models.TextField(blank=True)
    recorded_at = models.DateTimeField(auto_now_add=True)
    declared = models.BooleanField(default=False)
    """By the provider, who may withdraw what is still ahead. Otherwise staff recorded it."""
    withdrawn = models.BooleanField(default=False)
    """As a whole. The row stays for its failure case, but `objects` leaves it out."""

    objects: ClassVar[Standing] = Standing()
