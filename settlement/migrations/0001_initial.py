import django.db.models.deletion
import django.db.models.expressions
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

from flex.migrating import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("flex", "0001_initial"),
        ("tenders", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Alarm",
                    fields=[
                        (
                            "key",
                            models.CharField(max_length=100, primary_key=True, serialize=False),
                        ),
                        ("raised_at", models.DateTimeField()),
                    ],
                ),
                migrations.CreateModel(
                    name="DayProgress",
                    fields=[
                        ("day", models.DateField(primary_key=True, serialize=False)),
                        ("digest", models.CharField(blank=True, max_length=64)),
                        ("error", models.TextField(blank=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Dispute",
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
                                    ("open", "Open"),
                                    ("upheld", "Upheld"),
                                    ("rejected", "Rejected"),
                                    ("withdrawn", "Withdrawn"),
                                ],
                                default="open",
                                max_length=10,
                            ),
                        ),
                        ("opened_at", models.DateTimeField()),
                        ("closed_at", models.DateTimeField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Heartbeat",
                    fields=[
                        (
                            "queue",
                            models.CharField(max_length=10, primary_key=True, serialize=False),
                        ),
                        ("at", models.DateTimeField()),
                    ],
                ),
                migrations.CreateModel(
                    name="Statement",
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
                        ("kind", models.CharField(max_length=20)),
                        ("month", models.DateField()),
                        ("activity", models.CharField(blank=True, max_length=20)),
                        ("number", models.CharField(blank=True, max_length=30)),
                        ("issued_at", models.DateTimeField(null=True)),
                        ("language", models.CharField(max_length=10)),
                        ("operator_details", models.JSONField()),
                        ("provider_details", models.JSONField()),
                        ("details", models.JSONField(default=dict)),
                        ("net_cents", models.BigIntegerField()),
                        ("vat_percent", models.DecimalField(decimal_places=2, max_digits=5)),
                        ("vat_cents", models.BigIntegerField()),
                    ],
                ),
                migrations.CreateModel(
                    name="NumberSeries",
                    fields=[
                        (
                            "kind",
                            models.CharField(max_length=20, primary_key=True, serialize=False),
                        ),
                        ("last", models.PositiveIntegerField(default=0)),
                    ],
                ),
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
                    name="Closing",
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
                        ("kind", models.CharField(max_length=20)),
                        ("month", models.DateField()),
                        ("fingerprint", models.CharField(max_length=64)),
                        ("prepared_at", models.DateTimeField()),
                        ("approved_at", models.DateTimeField(null=True)),
                        (
                            "approved_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "prepared_by",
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
                    name="DayLedger",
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
                        ("minutes", models.PositiveSmallIntegerField()),
                        ("version", models.PositiveIntegerField()),
                        ("is_current", models.BooleanField(default=True)),
                        ("settled_at", models.DateTimeField()),
                        ("packed", models.BinaryField()),
                        ("rounding_cents", models.BigIntegerField()),
                        ("pending", models.PositiveSmallIntegerField()),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("day", "version"), name="day_ledger_version_once"
                            ),
                            models.UniqueConstraint(
                                condition=models.Q(("is_current", True)),
                                fields=("day",),
                                name="one_current_day_ledger",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="DisputeMessage",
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
                        ("from_operator", models.BooleanField()),
                        ("written_at", models.DateTimeField()),
                        ("text", models.TextField()),
                        (
                            "dispute",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="messages",
                                to="settlement.dispute",
                            ),
                        ),
                        ("documents", models.ManyToManyField(related_name="+", to="flex.document")),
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
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="InstructionResult",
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
                        ("version", models.PositiveIntegerField()),
                        ("is_current", models.BooleanField(default=True)),
                        ("explanation", models.TextField()),
                        ("instruction_version", models.PositiveIntegerField()),
                        ("status", models.CharField(max_length=10)),
                        ("reason", models.CharField(blank=True, max_length=20)),
                        ("set_wh", models.BigIntegerField()),
                        ("cents", models.BigIntegerField()),
                        ("target_wh", models.BigIntegerField()),
                        ("delivered_wh", models.BigIntegerField()),
                        ("delay_quarters", models.PositiveIntegerField(blank=True, null=True)),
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
                    ],
                    options={
                        "default_related_name": "instruction_results",
                    },
                ),
                migrations.CreateModel(
                    name="Invoicing",
                    fields=[
                        (
                            "statement",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                primary_key=True,
                                related_name="invoicing",
                                serialize=False,
                                to="settlement.statement",
                            ),
                        ),
                        ("invoice_number", models.CharField(blank=True, max_length=60)),
                        ("paid_on", models.DateField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Printout",
                    fields=[
                        (
                            "statement",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                primary_key=True,
                                related_name="+",
                                serialize=False,
                                to="settlement.statement",
                            ),
                        ),
                        ("content", models.BinaryField()),
                    ],
                ),
                migrations.AddField(
                    model_name="statement",
                    name="closing",
                    field=models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="statements",
                        to="settlement.closing",
                    ),
                ),
                migrations.AddField(
                    model_name="statement",
                    name="provider",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="statements",
                        to="flex.provider",
                    ),
                ),
                migrations.CreateModel(
                    name="EvidenceFile",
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
                        ("unit", models.CharField(max_length=100)),
                        ("month", models.DateField()),
                        ("cents", models.BigIntegerField()),
                        ("sha256", models.CharField(max_length=64)),
                        ("days_shown", models.JSONField()),
                        ("content", models.BinaryField()),
                        (
                            "statement",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="evidence",
                                to="settlement.statement",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["month", "unit"],
                    },
                ),
                migrations.CreateModel(
                    name="Line",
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
                        ("position", models.PositiveIntegerField()),
                        (
                            "part",
                            models.CharField(
                                choices=[
                                    ("current", "This month"),
                                    ("correction", "Correction"),
                                    ("carried", "Still pending"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("key", models.CharField(db_index=True, max_length=200)),
                        ("unit", models.CharField(max_length=100)),
                        ("month", models.DateField()),
                        ("heading", models.CharField(max_length=40)),
                        ("pending", models.BooleanField()),
                        ("before_cents", models.BigIntegerField()),
                        ("after_cents", models.BigIntegerField()),
                        ("cents", models.BigIntegerField()),
                        ("basis", models.CharField(blank=True, max_length=100)),
                        ("details", models.JSONField()),
                        ("causes", models.JSONField(default=list)),
                        (
                            "statement",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="lines",
                                to="settlement.statement",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["statement_id", "position"],
                    },
                ),
                migrations.AddField(
                    model_name="dispute",
                    name="corrects",
                    field=models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="settlement.line",
                    ),
                ),
                migrations.AddField(
                    model_name="dispute",
                    name="line",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="disputes",
                        to="settlement.line",
                    ),
                ),
                migrations.CreateModel(
                    name="MonthTotal",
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
                        ("month", models.DateField(db_index=True)),
                        ("days", models.IntegerField(default=0)),
                        ("window_quarters", models.IntegerField(default=0)),
                        ("paid_quarters", models.IntegerField(default=0)),
                        ("paid_watt_quarters", models.BigIntegerField(default=0)),
                        ("availability_cents", models.BigIntegerField(default=0)),
                        ("tests", models.IntegerField(default=0)),
                        ("pending_tests", models.IntegerField(default=0)),
                        ("instructions", models.IntegerField(default=0)),
                        ("pending", models.IntegerField(default=0)),
                        ("settled", models.IntegerField(default=0)),
                        ("answered", models.IntegerField(default=0)),
                        ("answer_seconds", models.BigIntegerField(default=0)),
                        ("prompt", models.IntegerField(default=0)),
                        ("reached", models.IntegerField(default=0)),
                        ("delay_quarters", models.IntegerField(default=0)),
                        ("target_wh", models.BigIntegerField(default=0)),
                        ("delivered_wh", models.BigIntegerField(default=0)),
                        ("paid_wh", models.BigIntegerField(default=0)),
                        ("utilisation_cents", models.BigIntegerField(default=0)),
                        (
                            "contract",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.contract",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Review",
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
                            "decision",
                            models.CharField(
                                choices=[
                                    ("confirmed", "Payment confirmed"),
                                    ("withheld", "Payment withheld"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("reason", models.TextField()),
                        ("decided_at", models.DateTimeField()),
                        (
                            "result",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reviews",
                                to="settlement.instructionresult",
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
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Run",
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
                        ("started_at", models.DateTimeField(db_index=True)),
                        ("finished_at", models.DateTimeField(null=True)),
                        ("active_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("is_planned", models.BooleanField(default=False)),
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
                migrations.AddField(
                    model_name="instructionresult",
                    name="run",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="settlement.run"
                    ),
                ),
                migrations.CreateModel(
                    name="DayResult",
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
                        ("version", models.PositiveIntegerField()),
                        ("is_current", models.BooleanField(default=True)),
                        ("explanation", models.TextField()),
                        ("window_quarters", models.PositiveSmallIntegerField()),
                        ("paid_quarters", models.PositiveSmallIntegerField()),
                        ("flexible_w", models.BigIntegerField()),
                        ("price_millionths", models.BigIntegerField()),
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
                    },
                ),
                migrations.CreateModel(
                    name="RunFailure",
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
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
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
                    name="TsoImport",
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
                        ("source", models.CharField(max_length=255)),
                        ("read_at", models.DateTimeField()),
                        ("stored_at", models.DateTimeField(null=True)),
                        ("draft", models.BinaryField(null=True)),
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
                    name="TsoSeries",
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
                        ("kind", models.CharField(max_length=24)),
                        ("day", models.DateField(db_index=True)),
                        ("values", models.JSONField()),
                        (
                            "origin",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="series",
                                to="settlement.tsoimport",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="UnitDay",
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
                        ("minutes", models.PositiveSmallIntegerField()),
                        ("version", models.PositiveIntegerField()),
                        ("is_current", models.BooleanField(default=True)),
                        ("settled_at", models.DateTimeField()),
                        ("packed", models.BinaryField()),
                        ("cents", models.BigIntegerField()),
                        ("totals", models.JSONField()),
                        ("pending", models.PositiveIntegerField()),
                        ("estimated", models.BooleanField()),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.provider",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="WaitingBatch",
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
                        ("contract_ids", models.JSONField()),
                        (
                            "run",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="waiting",
                                to="settlement.run",
                            ),
                        ),
                    ],
                ),
                migrations.AddConstraint(
                    model_name="closing",
                    constraint=models.UniqueConstraint(
                        fields=("kind", "month"), name="month_closed_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="closing",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("approved_at", None)),
                        fields=("kind",),
                        name="one_draft_closing",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="statement",
                    constraint=models.UniqueConstraint(
                        fields=("closing", "provider", "activity"), name="one_statement_a_month"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="statement",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("number", ""), _negated=True),
                        fields=("number",),
                        name="statement_number_once",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="statement",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("issued_at", None), ("number", "")),
                            models.Q(
                                models.Q(("number", ""), _negated=True),
                                models.Q(("issued_at", None), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="statement_numbered_when_issued",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="line",
                    constraint=models.UniqueConstraint(
                        fields=("statement", "key"), name="item_once_a_statement"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="line",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            (
                                "cents",
                                django.db.models.expressions.CombinedExpression(
                                    models.F("after_cents"), "-", models.F("before_cents")
                                ),
                            )
                        ),
                        name="line_is_a_difference",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="dispute",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("status", "open")),
                        fields=("line",),
                        name="one_open_dispute_a_line",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="monthtotal",
                    constraint=models.UniqueConstraint(
                        fields=("contract", "month"), name="month_total_once"
                    ),
                ),
                migrations.AddIndex(
                    model_name="instructionresult",
                    index=models.Index(fields=["contract", "day"], name="result_by_unit"),
                ),
                migrations.AddIndex(
                    model_name="instructionresult",
                    index=models.Index(
                        condition=models.Q(("is_current", True)),
                        fields=["day"],
                        name="result_by_day",
                    ),
                ),
                migrations.AddIndex(
                    model_name="instructionresult",
                    index=models.Index(
                        condition=models.Q(("is_current", True), ("status", "pending")),
                        fields=["contract"],
                        name="result_pending",
                    ),
                ),
                migrations.AddIndex(
                    model_name="instructionresult",
                    index=models.Index(
                        condition=models.Q(("flags", ""), _negated=True),
                        fields=["day"],
                        name="result_flagged",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="instructionresult",
                    constraint=models.UniqueConstraint(
                        fields=("instruction", "version"), name="result_version_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="instructionresult",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("is_current", True)),
                        fields=("instruction",),
                        name="one_current_result",
                    ),
                ),
                migrations.AddIndex(
                    model_name="dayresult",
                    index=models.Index(
                        condition=models.Q(("is_current", True)),
                        fields=["day"],
                        name="day_result_by_day",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="dayresult",
                    constraint=models.UniqueConstraint(
                        fields=("contract", "day", "version"), name="day_version_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="dayresult",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("is_current", True)),
                        fields=("contract", "day"),
                        name="one_current_day",
                    ),
                ),
                migrations.AddIndex(
                    model_name="unitday",
                    index=models.Index(
                        condition=models.Q(("is_current", True)),
                        fields=["day"],
                        name="unit_day_by_day",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="unitday",
                    constraint=models.UniqueConstraint(
                        fields=("unit", "day", "version"), name="unit_day_version_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="unitday",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("is_current", True)),
                        fields=("unit", "day"),
                        name="one_current_unit_day",
                    ),
                ),
            ]
        )
    ]
