import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("tenders", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="UnitProgress",
            fields=[
                (
                    "contract",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="progress",
                        serialize=False,
                        to="tenders.contract",
                    ),
                ),
                ("settled_to", models.DateField(null=True)),
                ("case_first_day", models.DateField(null=True)),
                ("case_last_day", models.DateField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("started_at", models.DateTimeField(db_index=True)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("succeeded", "Succeeded"),
                            ("failed", "Ended with failures"),
                        ],
                        default="running",
                        max_length=10,
                    ),
                ),
                ("first_day", models.DateField(null=True)),
                ("last_day", models.DateField(null=True)),
                ("units", models.PositiveIntegerField(default=0)),
                ("instructions", models.PositiveIntegerField(default=0)),
                ("pending", models.PositiveIntegerField(default=0)),
                ("new_results", models.PositiveIntegerField(default=0)),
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
            name="RunFailure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("error", models.TextField()),
                (
                    "contract",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tenders.contract",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="failures",
                        to="settlement.run",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StaleDays",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tenders.contract",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="InstructionResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("is_current", models.BooleanField(default=True)),
                ("explanation", models.TextField()),
                ("instruction_version", models.PositiveIntegerField()),
                ("status", models.CharField(max_length=10)),
                ("reason", models.CharField(blank=True, max_length=20)),
                ("set_wh", models.BigIntegerField()),
                ("cents", models.BigIntegerField()),
                ("flags", models.CharField(blank=True, max_length=200)),
                ("verdict", models.CharField(blank=True, max_length=12)),
                ("reads_from", models.DateField()),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tenders.contract",
                    ),
                ),
                (
                    "instruction",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="tenders.instruction",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="settlement.run"
                    ),
                ),
            ],
            options={
                "default_related_name": "instruction_results",
                "indexes": [
                    models.Index(fields=["contract", "day"], name="result_by_unit"),
                    models.Index(
                        condition=models.Q(("is_current", True)),
                        fields=["day"],
                        name="result_by_day",
                    ),
                    models.Index(
                        condition=models.Q(("is_current", True), ("status", "pending")),
                        fields=["contract"],
                        name="result_pending",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("instruction", "version"), name="result_version_once"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("is_current", True)),
                        fields=("instruction",),
                        name="one_current_result",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="DayResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("is_current", models.BooleanField(default=True)),
                ("explanation", models.TextField()),
                ("paid_quarters", models.PositiveSmallIntegerField()),
                ("forfeited", models.BooleanField()),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tenders.contract",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="settlement.run"
                    ),
                ),
            ],
            options={
                "default_related_name": "day_results",
                "indexes": [
                    models.Index(
                        condition=models.Q(("is_current", True)),
                        fields=["day"],
                        name="day_result_by_day",
                    )
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("contract", "day", "version"), name="day_version_once"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("is_current", True)),
                        fields=("contract", "day"),
                        name="one_current_day",
                    ),
                ],
            },
        ),
    ]
