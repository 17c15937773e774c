import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("flex", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Contract",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=100, unique=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("preparing", "In preparation"),
                            ("in_force", "In force"),
                            ("void", "Not concluded"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=[
                            ("dynamic", "Dynamic"),
                            ("secure", "Secure"),
                            ("sustain", "Sustain"),
                            ("restore", "Restore"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=[
                            ("up", "Up: consume less or inject more"),
                            ("down", "Down: consume more or inject less"),
                        ],
                        max_length=4,
                    ),
                ),
                ("flexible_w", models.BigIntegerField()),
                ("availability_price", models.DecimalField(decimal_places=6, max_digits=14)),
                ("utilisation_price", models.DecimalField(decimal_places=6, max_digits=14)),
                ("notice_minutes", models.PositiveIntegerField(default=0)),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("agreed_test_day", models.DateField(blank=True, null=True)),
                ("in_force_at", models.DateTimeField(blank=True, null=True)),
                (
                    "provider",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="flex.provider",
                    ),
                ),
                (
                    "zone",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="flex.zone",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ContractAsset",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="shares",
                        to="flex.asset",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="shares",
                        to="tenders.contract",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="contract",
            name="assets",
            field=models.ManyToManyField(
                related_name="contracts", through="tenders.ContractAsset", to="flex.asset"
            ),
        ),
        migrations.CreateModel(
            name="Instruction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("issued_at", models.DateTimeField()),
                ("power_w", models.BigIntegerField()),
                ("changes", models.JSONField(blank=True, default=list)),
                ("cancelled", models.BooleanField(default=False)),
                ("acknowledged_at", models.DateTimeField(blank=True, null=True)),
                ("declined", models.BooleanField(default=False)),
                ("excluded_cpes", models.JSONField(blank=True, default=list)),
                ("exclusion_reason", models.TextField(blank=True)),
                ("waiver_reason", models.TextField(blank=True)),
                ("withholding_reason", models.TextField(blank=True)),
                ("code", models.CharField(max_length=100)),
                (
                    "kind",
                    models.CharField(
                        choices=[("service", "Service"), ("test", "Qualification test")],
                        max_length=10,
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instructions",
                        to="tenders.contract",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="InstructionVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("issued_at", models.DateTimeField()),
                ("power_w", models.BigIntegerField()),
                ("changes", models.JSONField(blank=True, default=list)),
                ("cancelled", models.BooleanField(default=False)),
                ("acknowledged_at", models.DateTimeField(blank=True, null=True)),
                ("declined", models.BooleanField(default=False)),
                ("excluded_cpes", models.JSONField(blank=True, default=list)),
                ("exclusion_reason", models.TextField(blank=True)),
                ("waiver_reason", models.TextField(blank=True)),
                ("withholding_reason", models.TextField(blank=True)),
                ("number", models.PositiveIntegerField()),
                ("cause", models.CharField(max_length=30)),
                ("note", models.TextField(blank=True)),
                ("recorded_at", models.DateTimeField(auto_now_add=True)),
                (
                    "instruction",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="tenders.instruction",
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
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Need",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                (
                    "direction",
                    models.CharField(
                        choices=[
                            ("up", "Up: consume less or inject more"),
                            ("down", "Down: consume more or inject less"),
                        ],
                        max_length=4,
                    ),
                ),
                ("power_w", models.BigIntegerField()),
                ("token", models.UUIDField(unique=True)),
                (
                    "zone",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="flex.zone",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="instruction",
            name="need",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="instructions",
                to="tenders.need",
            ),
        ),
        migrations.CreateModel(
            name="ServiceWindow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("months", models.JSONField()),
                (
                    "days",
                    models.CharField(
                        choices=[
                            ("working", "Working days"),
                            ("non_working", "Weekends and holidays"),
                            ("all", "Every day"),
                        ],
                        max_length=12,
                    ),
                ),
                ("start_minute", models.PositiveSmallIntegerField()),
                ("end_minute", models.PositiveSmallIntegerField()),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="windows",
                        to="tenders.contract",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Unavailability",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("reason", models.TextField(blank=True)),
                ("recorded_at", models.DateTimeField(auto_now_add=True)),
                ("declared", models.BooleanField(default=False)),
                ("withdrawn", models.BooleanField(default=False)),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="unavailabilities",
                        to="tenders.contract",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AvailabilityNotice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("issued_at", models.DateTimeField()),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="tenders.contract",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end__gt", models.F("start"))),
                        name="availabilitynotice_has_length",
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="contractasset",
            constraint=models.UniqueConstraint(
                fields=("contract", "asset"), name="asset_once_a_contract"
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("flexible_w__gt", 0)), name="contract_has_power"
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("availability_price__gte", 0), ("utilisation_price__gte", 0)),
                name="contract_prices_not_negative",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("last_day__gte", models.F("first_day"))),
                name="contract_has_days",
            ),
        ),
        migrations.AddConstraint(
            model_name="instructionversion",
            constraint=models.UniqueConstraint(
                fields=("instruction", "number"), name="version_number_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="need",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gt", models.F("start"))), name="need_has_length"
            ),
        ),
        migrations.AddIndex(
            model_name="instruction",
            index=models.Index(fields=["contract", "start"], name="instruction_by_unit"),
        ),
        migrations.AddIndex(
            model_name="instruction",
            index=models.Index(fields=["start"], name="instruction_by_start"),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gt", models.F("start"))), name="instruction_has_length"
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.UniqueConstraint(
                fields=("contract", "code"), name="instruction_code_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("power_w__gte", 4)), name="instruction_has_power"
            ),
        ),
        migrations.AddConstraint(
            model_name="servicewindow",
            constraint=models.CheckConstraint(
                condition=models.Q(("end_minute__lte", 1440), ("start_minute__lt", 1440)),
                name="servicewindow_within_the_clock",
            ),
        ),
        migrations.AddConstraint(
            model_name="unavailability",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gt", models.F("start"))), name="unavailability_has_length"
            ),
        ),
    ]
