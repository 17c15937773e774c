from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from flex.providers.models import Provider


class Role(models.TextChoices):
    REVIEWER = "reviewer", _("Reviewer")
    DISPATCHER = "dispatcher", _("Dispatcher")
    SETTLER = "settler", _("Settlement officer")
    AUDITOR = "auditor", _("Auditor")
    ADMINISTRATOR = "administrator", _("Market administrator")
    PROVIDER_ADMINISTRATOR = "provider_administrator", _("Administrator")
    PROVIDER_OPERATOR = "provider_operator", _("Operator")
    PROVIDER_VIEWER = "provider_viewer", _("Viewer")


STAFF = (Role.REVIEWER, Role.DISPATCHER, Role.SETTLER, Role.AUDITOR, Role.ADMINISTRATOR)
MEMBERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR, Role.PROVIDER_VIEWER)


class StaffRole(models.Model):
    """One role of a person who works for the operator. Nobody gets one role through another."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="folga_roles")
    role = models.CharField(max_length=30, choices=[(r.value, r.label) for r in STAFF])

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "role"], name="staff_role_once"),
            models.CheckConstraint(
                condition=models.Q(role__in=[r.value for r in STAFF]), name="staff_role_known"
            ),
        ]


class Member(models.Model):
    """A person who acts for one provider."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="folga_member"
    )
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="members")
    role = models.CharField(max_length=30, choices=[(r.value, r.label) for r in MEMBERS])

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role__in=[r.value for r in MEMBERS]), name="member_role_known"
            )
        ]


class Invitation(models.Model):
    """An offer of roles to whoever holds both its link and an account with its address."""

    email = models.EmailField()
    provider = models.ForeignKey(Provider, models.CASCADE, null=True, related_name="invitations")
    """Empty for the operator's staff."""
    roles = models.JSONField()
    token_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    invited_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True)
    """When it was used, revoked or replaced."""

    @property
    def role_labels(self) -> list[str]:
        return [str(Role(role).label) for role in self.roles]
