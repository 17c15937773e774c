import datetime
import uuid

import django.core.serializers.json
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import flex.audit.models
import flex.uploads.models
from flex.migrating import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        # Run afterwards, each of its many migrations would rebuild all of these models.
        ("oauth2_provider", "0022_refreshtoken_token_family_index"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Asset",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("cpe", models.CharField(blank=True, db_index=True, max_length=20)),
                        ("expected_cpe", models.CharField(blank=True, max_length=20)),
                        ("name", models.CharField(blank=True, max_length=200)),
                        (
                            "technology",
                            models.CharField(
                                choices=[
                                    ("load", "Consumption"),
                                    ("ev_charging", "Vehicle charging"),
                                    ("storage", "Storage"),
                                    ("solar", "Solar"),
                                    ("wind", "Wind"),
                                    ("hydro", "Hydro"),
                                    ("chp", "Cogeneration"),
                                    ("other_generation", "Other generation"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("installed_w", models.PositiveIntegerField()),
                        ("flexible_w", models.PositiveIntegerField(default=0)),
                        ("offers_up", models.BooleanField(default=False)),
                        ("offers_down", models.BooleanField(default=False)),
                        (
                            "voltage",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("high", "High voltage"),
                                    ("medium", "Medium voltage"),
                                    ("low", "Low voltage"),
                                ],
                                max_length=6,
                            ),
                        ),
                        ("planned", models.BooleanField(default=False)),
                        (
                            "plan",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("simple", "Installation of its own"),
                                    ("added_storage", "Storage added to a plant"),
                                    ("self_consumption", "Self-consumption unit"),
                                    ("injecting", "Self-consumption or vehicles that can inject"),
                                    ("collective", "Collective self-consumption"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("latitude", models.FloatField(blank=True, null=True)),
                        ("longitude", models.FloatField(blank=True, null=True)),
                        ("wholesale_programme", models.BooleanField(default=False)),
                        ("market_unit", models.CharField(blank=True, max_length=40)),
                        ("provides_flexibility", models.BooleanField(default=True)),
                        ("retired_at", models.DateTimeField(blank=True, null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Email",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("key", models.UUIDField(default=uuid.uuid4, editable=False)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting to be sent"),
                                    ("delivered", "Handed over"),
                                    ("failed", "Given up"),
                                ],
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("attempts", models.PositiveIntegerField(default=0)),
                        ("due_at", models.DateTimeField(db_index=True, null=True)),
                        ("delivered_at", models.DateTimeField(null=True)),
                        ("error", models.JSONField(null=True)),
                        ("subject", models.JSONField()),
                        ("body", models.JSONField()),
                        ("url", models.TextField(blank=True)),
                        ("address", models.CharField(db_index=True, max_length=320)),
                        ("language", models.CharField(blank=True, max_length=10)),
                        ("html", models.TextField(blank=True)),
                        ("confidential", models.BooleanField(default=False)),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Endpoint",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("url", models.CharField(max_length=500)),
                        ("secret", models.CharField(max_length=60)),
                        ("former_secret", models.CharField(blank=True, max_length=60)),
                        ("former_secret_until", models.DateTimeField(null=True)),
                        ("enabled", models.BooleanField(default=True)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="ExtraHoliday",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("day", models.DateField(unique=True)),
                        ("name", models.CharField(blank=True, max_length=100)),
                    ],
                    options={
                        "ordering": ["day"],
                    },
                ),
                migrations.CreateModel(
                    name="InputChange",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("cpe", models.CharField(blank=True, max_length=20)),
                        ("first_day", models.DateField()),
                        ("last_day", models.DateField()),
                    ],
                ),
                migrations.CreateModel(
                    name="Meter",
                    fields=[
                        ("id", models.AutoField(primary_key=True, serialize=False)),
                        ("cpe", models.CharField(max_length=20, unique=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="ParameterAmendment",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=60)),
                        ("applies_from", models.DateField()),
                        ("value", models.DecimalField(decimal_places=2, max_digits=14)),
                        ("reason", models.TextField(blank=True)),
                        ("recorded_at", models.DateTimeField(auto_now_add=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="SourceState",
                    fields=[
                        (
                            "path",
                            models.CharField(max_length=255, primary_key=True, serialize=False),
                        ),
                        ("fetched_at", models.DateTimeField(null=True)),
                        ("is_failing", models.BooleanField(default=False)),
                    ],
                ),
                migrations.CreateModel(
                    name="TermsVersion",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("number", models.PositiveIntegerField(unique=True)),
                        ("applies_from", models.DateField()),
                        ("published_at", models.DateTimeField()),
                        ("text_pt", models.TextField()),
                        ("text_en", models.TextField()),
                        ("summary_pt", models.TextField()),
                        ("summary_en", models.TextField()),
                    ],
                    options={
                        "ordering": ["-number"],
                    },
                ),
                migrations.CreateModel(
                    name="Zone",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=200, unique=True)),
                        ("geometry", models.JSONField()),
                    ],
                    options={
                        "ordering": ["name"],
                    },
                ),
                migrations.CreateModel(
                    name="AuditEntry",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("at", models.DateTimeField(auto_now_add=True, db_index=True)),
                        ("code", models.CharField(db_index=True, max_length=60)),
                        ("subject_type", models.CharField(max_length=60)),
                        ("subject_id", models.CharField(max_length=40)),
                        (
                            "data",
                            models.JSONField(
                                default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder
                            ),
                        ),
                        (
                            "signature",
                            flex.audit.models.SignatureField(editable=False, max_length=80),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="AuditLink",
                    fields=[
                        ("position", models.BigIntegerField(primary_key=True, serialize=False)),
                        ("digest", models.CharField(max_length=64)),
                        (
                            "entry",
                            models.OneToOneField(
                                db_constraint=False,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="link",
                                to="flex.auditentry",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Claim",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("cpe", models.CharField(db_index=True, max_length=20)),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("waiting", "Awaiting confirmation"),
                                    ("confirmed", "Right confirmed"),
                                    ("refused", "Right refused"),
                                    ("annulled", "Right annulled"),
                                ],
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("connects", models.BooleanField(default=False)),
                        ("first_day", models.DateField(default=datetime.date(2000, 1, 1))),
                        ("last_day", models.DateField(default=datetime.date(2099, 12, 31))),
                        ("reason", models.TextField(blank=True)),
                        ("claimed_at", models.DateTimeField(null=True)),
                        (
                            "asset",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="claims",
                                to="flex.asset",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Consent",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("given_at", models.DateTimeField()),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="DataRequest",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("correction", "Correction of data"),
                                    ("objection", "Objection to processing"),
                                    ("restriction", "Restriction of processing"),
                                    ("erasure", "Erasure of data"),
                                ],
                                max_length=12,
                            ),
                        ),
                        ("detail", models.TextField(blank=True)),
                        ("requested_at", models.DateTimeField()),
                        ("due", models.DateField()),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("open", "Awaiting a decision"),
                                    ("granted", "Request granted"),
                                    ("refused", "Request refused"),
                                ],
                                default="open",
                                max_length=10,
                            ),
                        ),
                        ("decided_at", models.DateTimeField(blank=True, null=True)),
                        ("reason", models.TextField(blank=True)),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Document",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=255)),
                        ("size", models.PositiveBigIntegerField()),
                        ("sha256", models.CharField(max_length=64)),
                        ("uploaded_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "file",
                            models.FileField(
                                db_index=True, upload_to=flex.uploads.models.generated_name
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Delivery",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("key", models.UUIDField(default=uuid.uuid4, editable=False)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting to be sent"),
                                    ("delivered", "Handed over"),
                                    ("failed", "Given up"),
                                ],
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("attempts", models.PositiveIntegerField(default=0)),
                        ("due_at", models.DateTimeField(db_index=True, null=True)),
                        ("delivered_at", models.DateTimeField(null=True)),
                        ("error", models.JSONField(null=True)),
                        ("event", models.CharField(max_length=60)),
                        ("body", models.TextField()),
                        ("status", models.PositiveSmallIntegerField(null=True)),
                        (
                            "endpoint",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="deliveries",
                                to="flex.endpoint",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Evidence",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "paper",
                            models.CharField(
                                choices=[
                                    ("paid_quote", "Connection quote, accepted and paid"),
                                    ("capacity_title", "Capacity reservation title"),
                                    ("prior_registration", "Prior registration"),
                                    (
                                        "title_or_licence",
                                        "Capacity reservation title or production licence",
                                    ),
                                    ("prior_control", "Proof that prior control is finished"),
                                    (
                                        "permit",
                                        "Production licence, prior registration or prior notice",
                                    ),
                                    (
                                        "grid_charging",
                                        "Verification of the capacity to charge from the grid",
                                    ),
                                ],
                                max_length=20,
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("waiting", "Awaiting its check"),
                                    ("accepted", "Document accepted"),
                                    ("refused", "Document refused"),
                                    ("replaced", "Document replaced"),
                                ],
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("reason", models.TextField(blank=True)),
                        ("checked_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "asset",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="evidence",
                                to="flex.asset",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.document",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="FolderFile",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=255)),
                        ("sha256", models.CharField(max_length=64)),
                        ("taken_at", models.DateTimeField()),
                        ("is_stored", models.BooleanField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("is_stored", True)),
                                fields=("sha256",),
                                name="folder_file_stored_once",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="LanguageChoice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("language", models.CharField(max_length=10)),
                        (
                            "user",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="MeterImport",
                    fields=[
                        ("id", models.AutoField(primary_key=True, serialize=False)),
                        ("source", models.CharField(max_length=500)),
                        ("stored_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="MeterDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("day", models.DateField()),
                        ("net_w", models.BinaryField()),
                        ("reactive_var", models.BinaryField(null=True)),
                        ("estimated", models.BinaryField(null=True)),
                        (
                            "meter",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.meter",
                            ),
                        ),
                        (
                            "source",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.meterimport",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="MeterUpload",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=255)),
                        ("content", models.BinaryField()),
                        ("uploaded_at", models.DateTimeField()),
                        ("outcome", models.JSONField(null=True)),
                        (
                            "user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Notice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("subject", models.JSONField()),
                        ("body", models.JSONField()),
                        ("url", models.TextField(blank=True)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("read_at", models.DateTimeField(null=True)),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ChannelMessage",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("key", models.UUIDField(default=uuid.uuid4, editable=False)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting to be sent"),
                                    ("delivered", "Handed over"),
                                    ("failed", "Given up"),
                                ],
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("attempts", models.PositiveIntegerField(default=0)),
                        ("due_at", models.DateTimeField(db_index=True, null=True)),
                        ("delivered_at", models.DateTimeField(null=True)),
                        ("error", models.JSONField(null=True)),
                        ("channel", models.CharField(max_length=255)),
                        ("language", models.CharField(max_length=10)),
                        (
                            "notice",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="flex.notice",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="ProgrammeUpload",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=255)),
                        ("content", models.BinaryField()),
                        ("uploaded_at", models.DateTimeField()),
                        ("versions_stored", models.PositiveIntegerField(null=True)),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ProgrammeVersion",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "source",
                            models.CharField(
                                choices=[("provider", "Provider"), ("reference", "Reference")],
                                max_length=10,
                            ),
                        ),
                        ("received_at", models.DateTimeField()),
                        ("start", models.DateTimeField()),
                        ("end", models.DateTimeField()),
                        ("resolution_minutes", models.PositiveSmallIntegerField()),
                        ("injection_w", models.JSONField()),
                        ("stored_at", models.DateTimeField(auto_now_add=True)),
                        ("file_name", models.CharField(blank=True, max_length=255)),
                        (
                            "asset",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="programmes",
                                to="flex.asset",
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Provider",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("applied", "Under review"),
                                    ("approved", "Approved"),
                                    ("rejected", "Not approved"),
                                    ("withdrawn", "Left the market"),
                                    ("revoked", "Registration revoked"),
                                ],
                                default="applied",
                                max_length=10,
                            ),
                        ),
                        ("name", models.CharField(max_length=200)),
                        ("nif", models.CharField(blank=True, db_index=True, max_length=9)),
                        (
                            "kind",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("connected", "Has a site connected to the public grid"),
                                    (
                                        "planned",
                                        "Will soon have a site connected to the public grid",
                                    ),
                                    ("aggregator", "Is a registered electricity aggregator"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("address", models.CharField(blank=True, max_length=200)),
                        ("postal_code", models.CharField(blank=True, max_length=20)),
                        ("locality", models.CharField(blank=True, max_length=100)),
                        ("contact_name", models.CharField(blank=True, max_length=150)),
                        ("contact_email", models.EmailField(blank=True, max_length=254)),
                        ("phone", models.CharField(blank=True, max_length=30)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("applied_at", models.DateTimeField(blank=True, null=True)),
                        ("decision_due", models.DateField(blank=True, null=True)),
                        ("decided_at", models.DateTimeField(blank=True, null=True)),
                        ("decision_reason", models.TextField(blank=True)),
                        (
                            "applicant",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Member",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "role",
                            models.CharField(
                                choices=[
                                    ("provider_administrator", "Administrator"),
                                    ("provider_operator", "Operator"),
                                    ("provider_viewer", "Viewer"),
                                ],
                                max_length=30,
                            ),
                        ),
                        (
                            "user",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="folga_member",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="members",
                                to="flex.provider",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Invitation",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("email", models.EmailField(max_length=254)),
                        ("roles", models.JSONField()),
                        ("token_hash", models.CharField(max_length=64, unique=True)),
                        ("invited_at", models.DateTimeField()),
                        ("expires_at", models.DateTimeField()),
                        ("closed_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "invited_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "provider",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="invitations",
                                to="flex.provider",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="HeldFile",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "purpose",
                            models.CharField(
                                choices=[
                                    ("assets", "Assets"),
                                    ("neighbours", "Neighbours"),
                                    ("zones", "Zones"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("name", models.CharField(max_length=255)),
                        ("content", models.BinaryField()),
                        ("uploaded_at", models.DateTimeField()),
                        ("outcome", models.JSONField(null=True)),
                        (
                            "provider",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="flex.provider",
                            ),
                        ),
                    ],
                ),
                migrations.AddField(
                    model_name="endpoint",
                    name="provider",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="flex.provider",
                    ),
                ),
                migrations.AddField(
                    model_name="document",
                    name="provider",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="flex.provider",
                    ),
                ),
                migrations.AddField(
                    model_name="asset",
                    name="provider",
                    field=models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assets",
                        to="flex.provider",
                    ),
                ),
                migrations.CreateModel(
                    name="ApplicationQuestion",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("text", models.TextField()),
                        ("asked_at", models.DateTimeField()),
                        ("answer", models.TextField(blank=True)),
                        ("answered_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="application_questions",
                                to="flex.provider",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="ApiClient",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("client_id", models.CharField(max_length=100, unique=True)),
                        ("name", models.CharField(max_length=100)),
                        ("scopes", models.JSONField()),
                        ("created_at", models.DateTimeField()),
                        ("last_token_at", models.DateTimeField(null=True)),
                        ("revoked_at", models.DateTimeField(null=True)),
                        (
                            "user",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="folga_api_client",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "provider",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="api_clients",
                                to="flex.provider",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="QueuedFile",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=255)),
                        ("content", models.BinaryField()),
                        ("answers", models.JSONField(default=dict)),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("queued", "Queued"),
                                    ("done", "Done"),
                                    ("failed", "Failed"),
                                ],
                                default="queued",
                                max_length=6,
                            ),
                        ),
                        ("received_at", models.DateTimeField()),
                        ("outcome", models.JSONField(null=True)),
                        ("warnings", models.JSONField(default=list)),
                        ("error", models.JSONField(null=True)),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="RememberedAnswer",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("key", models.CharField(max_length=255)),
                        ("fingerprint", models.CharField(max_length=64)),
                        ("status", models.PositiveSmallIntegerField(default=0)),
                        ("body", models.TextField(blank=True)),
                        ("location", models.TextField(blank=True)),
                        ("created_at", models.DateTimeField()),
                        (
                            "client",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="flex.apiclient",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ReplacedMeterDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("day", models.DateField()),
                        ("net_w", models.BinaryField()),
                        ("reactive_var", models.BinaryField(null=True)),
                        ("estimated", models.BinaryField(null=True)),
                        (
                            "meter",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.meter",
                            ),
                        ),
                        (
                            "replaced_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.meterimport",
                            ),
                        ),
                        (
                            "source",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.meterimport",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Restriction",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("since", models.DateTimeField()),
                        (
                            "user",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="StaffRole",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "role",
                            models.CharField(
                                choices=[
                                    ("reviewer", "Reviewer"),
                                    ("dispatcher", "Dispatcher"),
                                    ("settler", "Settlement officer"),
                                    ("auditor", "Auditor"),
                                    ("administrator", "Market administrator"),
                                ],
                                max_length=30,
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="folga_roles",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="TermsAcceptance",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("accepted_at", models.DateTimeField()),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="acceptances",
                                to="flex.provider",
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "version",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="acceptances",
                                to="flex.termsversion",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="VatRate",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("applies_from", models.DateField()),
                        (
                            "percent",
                            models.DecimalField(
                                blank=True, decimal_places=2, max_digits=5, null=True
                            ),
                        ),
                        ("reason", models.CharField(max_length=200)),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="vat_rates",
                                to="flex.provider",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["-applies_from", "-pk"],
                    },
                ),
                migrations.AddIndex(
                    model_name="auditentry",
                    index=models.Index(
                        fields=["subject_type", "subject_id"], name="audit_by_subject"
                    ),
                ),
                migrations.AddIndex(
                    model_name="claim",
                    index=models.Index(
                        condition=models.Q(("status", "refused")),
                        fields=["asset"],
                        name="claim_refused",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="claim",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("status", "waiting")),
                        fields=("asset",),
                        name="one_waiting_claim_an_asset",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="claim",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="claim_has_days",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="datarequest",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("status", "open")),
                        fields=("user", "kind"),
                        name="one_open_data_request",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="meterday",
                    constraint=models.UniqueConstraint(
                        fields=("meter", "day"), name="meter_day_once"
                    ),
                ),
                migrations.AddIndex(
                    model_name="notice",
                    index=models.Index(fields=["user", "read_at"], name="notice_unread"),
                ),
                migrations.AddIndex(
                    model_name="programmeversion",
                    index=models.Index(fields=["asset", "end"], name="programme_by_asset"),
                ),
                migrations.AddConstraint(
                    model_name="programmeversion",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end__gt", models.F("start"))),
                        name="programme_has_length",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="programmeversion",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("resolution_minutes__in", [15, 60])),
                        name="programme_resolution_known",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="provider",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(
                            ("status", "approved"), models.Q(("nif", ""), _negated=True)
                        ),
                        fields=("nif",),
                        name="nif_live_once",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="provider",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("status", "applied")),
                        fields=("applicant",),
                        name="one_open_application",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="member",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            (
                                "role__in",
                                ["provider_administrator", "provider_operator", "provider_viewer"],
                            )
                        ),
                        name="member_role_known",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="endpoint",
                    constraint=models.UniqueConstraint(
                        fields=("provider", "url"), name="endpoint_once"
                    ),
                ),
                migrations.AddIndex(
                    model_name="asset",
                    index=models.Index(fields=["name", "cpe", "id"], name="asset_by_name"),
                ),
                migrations.AddIndex(
                    model_name="asset",
                    index=models.Index(
                        condition=models.Q(("wholesale_programme", True)),
                        fields=["id"],
                        name="asset_with_programme",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="asset",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("cpe", ""), _negated=True),
                        fields=("provider", "cpe"),
                        name="asset_cpe_once_a_provider",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="asset",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("provides_flexibility", False)),
                        fields=("cpe",),
                        name="neighbour_cpe_once",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="asset",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("installed_w__range", (1, 2000000000))),
                        name="asset_has_power",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="asset",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("latitude", None), ("longitude", None)),
                            models.Q(("latitude__isnull", False), ("longitude__isnull", False)),
                            _connector="OR",
                        ),
                        name="asset_has_both_coordinates_or_none",
                    ),
                ),
                migrations.AddIndex(
                    model_name="queuedfile",
                    index=models.Index(
                        condition=models.Q(("status", "queued")), fields=["id"], name="queued_files"
                    ),
                ),
                migrations.AddIndex(
                    model_name="rememberedanswer",
                    index=models.Index(fields=["client", "created_at"], name="answer_by_age"),
                ),
                migrations.AddConstraint(
                    model_name="rememberedanswer",
                    constraint=models.UniqueConstraint(
                        fields=("client", "key"), name="key_once_a_client"
                    ),
                ),
                migrations.AddIndex(
                    model_name="replacedmeterday",
                    index=models.Index(fields=["meter", "day"], name="replaced_day_by_meter"),
                ),
                migrations.AddConstraint(
                    model_name="staffrole",
                    constraint=models.UniqueConstraint(
                        fields=("user", "role"), name="staff_role_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="staffrole",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            (
                                "role__in",
                                ["reviewer", "dispatcher", "settler", "auditor", "administrator"],
                            )
                        ),
                        name="staff_role_known",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="termsacceptance",
                    constraint=models.UniqueConstraint(
                        fields=("provider", "version"), name="terms_accepted_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="vatrate",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("percent__range", (0, 100))), name="vat_is_a_percent"
                    ),
                ),
            ]
        )
    ]
