from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from flex.uploads.models import Document
from tenders.contracts.models import Contract


class Act(models.Model):
    """Something that a person did on the way to a contract."""

    at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        abstract = True
        ordering = ["pk"]


class ContractCheck(Act):
    """One of the three checks of clause 3.4.1. The latest of each kind counts."""

    class Kind(models.TextChoices):
        TECHNICAL = "technical", _("Technical check")
        ECONOMIC = "economic", _("Economic check")
        LEGAL = "legal", _("Legal check")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="checks")
    kind = models.CharField(max_length=10, choices=Kind)
    passed = models.BooleanField()
    note = models.TextField(blank=True)


class Draft(Act):
    """The contract as it was sent for signature. It never changes; a later one replaces it."""

    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, related_name="drafts")
    number = models.PositiveIntegerField()
    language = models.CharField(max_length=10)
    terms = models.JSONField()
    """A copy of all that the document states, the parties' details included."""
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    last_question_day = models.DateField()

    class Meta(Act.Meta):
        constraints = [
            models.UniqueConstraint(fields=["contract", "number"], name="draft_number_once")
        ]


class DraftQuestion(Act):
    draft = models.ForeignKey(Draft, models.PROTECT, related_name="questions")
    text = models.TextField()
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)


class SignedCopy(Act):
    class Signature(models.TextChoices):
        DIGITAL = "digital", _("Signed with a digital certificate")
        CERTIFIED = "certified", _("Certified signature, with powers to sign")

    draft = models.ForeignKey(Draft, models.PROTECT, related_name="copies")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    checked_at = models.DateTimeField(null=True, blank=True)
    signature = models.CharField(max_length=10, choices=Signature, blank=True)
    """Given when the copy is accepted."""
    refusal_reason = models.TextField(blank=True)

    class Meta(Act.Meta):
        constraints = [
            models.UniqueConstraint(
                fields=["draft"], condition=Q(refusal_reason=""), name="one_live_copy_a_draft"
            )
        ]


class Ending(Act):
    """Why a contract was not concluded, or why its unit was removed."""

    class Cause(models.TextChoices):
        LEGAL = "legal", _("The legal requirements were not met")
        REMOVED = "removed", _("The unit was removed after failing its tests")
        REVOKED = "revoked", _("The award was revoked: no test was passed in time")
        PROVIDER_WITHDREW = "provider_withdrew", _("The provider withdrew")
        OPERATOR_WITHDREW = "operator_withdrew", _("The operator withdrew")

    contract = models.OneToOneField(Contract, models.PROTECT, related_name="ending")
    cause = models.CharField(max_length=20, choices=Cause)
    notice = models.TextField()
