from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from flex.audit.digests import content_of, signature_for


class SignatureField(models.CharField):
    """Signs the fields declared before it as a row is inserted, by `bulk_create` too."""

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        if add:
            setattr(model_instance, self.attname, signature_for(content_of(model_instance)))
        return getattr(model_instance, self.attname)


class AuditEntry(models.Model):
    """One thing that was done: a code and its data, which are worded only when shown."""

    at = models.DateTimeField(auto_now_add=True, db_index=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    """Empty for the operator's own commands and jobs."""
    code = models.CharField(max_length=60, db_index=True)
    subject_type = models.CharField(max_length=60)
    subject_id = models.CharField(max_length=40)
    data = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    signature = SignatureField(max_length=80, editable=False)

    class Meta:
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="audit_by_subject")]


class AuditLink(models.Model):
    """An entry's place in the hash chain. It outlives a removed entry, and so names it."""

    position = models.BigIntegerField(primary_key=True)
    entry = models.OneToOneField(
        AuditEntry, models.DO_NOTHING, db_constraint=False, related_name="link"
    )
    digest = models.CharField(max_length=64)
