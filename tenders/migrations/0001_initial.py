import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from flex.migrating import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("flex", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="BandDraw",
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
                        ("month", models.DateField(unique=True)),
                        ("seed", models.CharField(max_length=64)),
                        ("units", models.JSONField()),
                        ("exempt", models.JSONField(blank=True, default=list)),
                        ("weights", models.JSONField()),
                        ("drawn_at", models.DateTimeField()),
                    ],
                ),
                migrations.CreateModel(
                    name="DayAheadPrices",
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
                        ("day", models.DateField(db_index=True)),
                        (
                            "minutes",
                            models.PositiveSmallIntegerField(choices=[(15, "15"), (60, "60")]),
                        ),
                        ("cents", models.JSONField()),
                        ("source", models.CharField(max_length=200)),
                        ("stored_at", models.DateTimeField()),
                    ],
                ),
                migrations.CreateModel(
                    name="Instruction",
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
                    ],
                ),
                migrations.CreateModel(
                    name="SecondaryBlock",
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
                        ("up_mw", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("down_mw", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("price", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("reason", models.CharField(blank=True, max_length=20)),
                        ("restricted", models.BooleanField(default=False)),
                    ],
                ),
                migrations.CreateModel(
                    name="SecondaryPeriod",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        ("need_up_tenths", models.PositiveIntegerField()),
                        ("need_down_tenths", models.PositiveIntegerField()),
                        ("is_met", models.BooleanField(null=True)),
                        ("price_cents", models.BigIntegerField(null=True)),
                        ("up_tenths", models.PositiveIntegerField(null=True)),
                        ("down_tenths", models.PositiveIntegerField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Tender",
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
                        ("title", models.CharField(max_length=200)),
                        ("description", models.TextField(blank=True)),
                        ("deadline", models.DateTimeField()),
                        ("published_at", models.DateTimeField(blank=True, null=True)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="TertiaryBlock",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        (
                            "direction",
                            models.CharField(
                                choices=[("up", "Upward"), ("down", "Downward")], max_length=4
                            ),
                        ),
                        ("mw", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("price", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("indivisible", models.BooleanField(default=False)),
                        ("reason", models.CharField(blank=True, max_length=20)),
                        ("restricted", models.BooleanField(default=False)),
                        ("replaced", models.BooleanField(default=False)),
                    ],
                ),
                migrations.CreateModel(
                    name="AnalysisFile",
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
                                    ("offers", "Secondary band offers"),
                                    ("prices", "Clearing prices"),
                                    ("needs", "Needs of band"),
                                    ("awards", "Awarded band"),
                                    ("units", "Units and their fuel data"),
                                    ("fuel", "Fuel prices"),
                                    ("co2", "CO₂ prices"),
                                    ("load", "System load"),
                                    ("sales", "Day-ahead sales"),
                                    ("wind", "Wind index"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("name", models.CharField(max_length=255)),
                        ("minutes", models.PositiveSmallIntegerField()),
                        ("row_count", models.PositiveIntegerField()),
                        ("first_day", models.DateField(null=True)),
                        ("last_day", models.DateField(null=True)),
                        ("warnings", models.JSONField(default=list)),
                        ("read_at", models.DateTimeField()),
                        ("stored_at", models.DateTimeField(blank=True, null=True)),
                        ("published_at", models.DateTimeField(blank=True, null=True)),
                    ],
                    options={
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(
                                    ("published_at__isnull", True),
                                    ("stored_at__isnull", False),
                                    _connector="OR",
                                ),
                                name="analysis_file_is_stored_before_published",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="BandAuction",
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
                        ("name", models.CharField(max_length=100, unique=True)),
                        ("called_at", models.DateTimeField()),
                        ("deadline", models.DateTimeField()),
                        ("cleared_at", models.DateTimeField(blank=True, null=True)),
                        ("cancelled_at", models.DateTimeField(blank=True, null=True)),
                        ("cancelled_because", models.CharField(blank=True, max_length=500)),
                    ],
                    options={
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(("called_at__lt", models.F("deadline"))),
                                name="band_auction_takes_offers",
                            ),
                            models.CheckConstraint(
                                condition=models.Q(
                                    ("cleared_at", None), ("cancelled_at", None), _connector="OR"
                                ),
                                name="band_auction_ends_once",
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="BandOffer",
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
                        ("submitted_at", models.DateTimeField()),
                        ("replaced_at", models.DateTimeField(blank=True, null=True)),
                        ("max_tenths", models.PositiveIntegerField()),
                        ("reason", models.CharField(blank=True, max_length=20)),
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
                    name="BandBlock",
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
                        ("mw", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("price", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("reason", models.CharField(blank=True, max_length=20)),
                        ("awarded_tenths", models.PositiveIntegerField(null=True)),
                        (
                            "offer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="blocks",
                                to="tenders.bandoffer",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="BandPeriod",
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
                        ("number", models.PositiveSmallIntegerField()),
                        ("first_day", models.DateField()),
                        ("last_day", models.DateField()),
                        ("need_tenths", models.PositiveIntegerField()),
                        ("reserve_cents", models.PositiveIntegerField()),
                        ("price_cents", models.PositiveIntegerField(null=True)),
                        ("awarded_tenths", models.PositiveIntegerField(null=True)),
                        (
                            "auction",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="periods",
                                to="tenders.bandauction",
                            ),
                        ),
                        (
                            "repeats",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="repeated_by",
                                to="tenders.bandperiod",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["auction_id", "number"],
                    },
                ),
                migrations.AddField(
                    model_name="bandoffer",
                    name="period",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="offers",
                        to="tenders.bandperiod",
                    ),
                ),
                migrations.CreateModel(
                    name="BandContract",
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
                        ("tenths", models.PositiveIntegerField()),
                        ("price_cents", models.PositiveIntegerField()),
                        ("documents_due", models.DateField()),
                        ("test_request_due", models.DateField()),
                        ("documents_filed_on", models.DateField(blank=True, null=True)),
                        ("test_requested_on", models.DateField(blank=True, null=True)),
                        ("qualified_from", models.DateField(blank=True, null=True)),
                        ("obeyed_on", models.DateField(blank=True, null=True)),
                        ("ended_from", models.DateField(blank=True, null=True)),
                        (
                            "ending",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("not_qualified", "The unit did not qualify"),
                                    ("failed_tests", "Too many failed tests"),
                                    ("other", "Ended by the operator"),
                                ],
                                max_length=15,
                            ),
                        ),
                        ("ending_note", models.CharField(blank=True, max_length=500)),
                        (
                            "period",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="contracts",
                                to="tenders.bandperiod",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="BandSuspension",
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
                            "ground",
                            models.CharField(
                                choices=[
                                    ("failed_test", "Failed availability test"),
                                    (
                                        "communications",
                                        "Communications down for over five business days",
                                    ),
                                    (
                                        "band_missed",
                                        "Over half the band missed in two consecutive months",
                                    ),
                                    ("other", "Other grounds"),
                                ],
                                max_length=15,
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=500)),
                        ("first_day", models.DateField()),
                        ("lifted_from", models.DateField(blank=True, null=True)),
                        ("ready_on", models.DateField(blank=True, null=True)),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="suspensions",
                                to="tenders.bandcontract",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["first_day", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="BandTest",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("is_retest", models.BooleanField(default=False)),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("drawn", "Drawn, not chosen"),
                                    ("planned", "Chosen for a test"),
                                    ("notified", "Notice given"),
                                    ("passed", "Passed"),
                                    ("failed", "Failed"),
                                    ("rescheduled", "To be drawn again"),
                                ],
                                default="drawn",
                                max_length=12,
                            ),
                        ),
                        ("notified_at", models.DateTimeField(blank=True, null=True)),
                        ("band_w", models.BigIntegerField(blank=True, null=True)),
                        ("programme_w", models.BigIntegerField(blank=True, null=True)),
                        ("offered_w", models.BigIntegerField(blank=True, null=True)),
                        ("consumed_w", models.BigIntegerField(blank=True, null=True)),
                        ("decided_at", models.DateTimeField(blank=True, null=True)),
                        ("note", models.CharField(blank=True, max_length=500)),
                        (
                            "draw",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="tests",
                                to="tenders.banddraw",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="BandTestComment",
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
                        ("text", models.TextField(max_length=2000)),
                        ("made_at", models.DateTimeField()),
                        (
                            "test",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="comments",
                                to="tenders.bandtest",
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
                    name="Bid",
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
                        ("code", models.CharField(max_length=40, unique=True)),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("submitted", "Submitted"),
                                    ("replaced", "Replaced"),
                                    ("withdrawn", "Withdrawn"),
                                ],
                                default="submitted",
                                max_length=10,
                            ),
                        ),
                        ("submitted_at", models.DateTimeField()),
                        ("power_w", models.BigIntegerField()),
                        ("minimum_w", models.BigIntegerField()),
                        (
                            "availability_price",
                            models.DecimalField(decimal_places=6, max_digits=14),
                        ),
                        ("utilisation_price", models.DecimalField(decimal_places=6, max_digits=14)),
                        ("planned", models.BooleanField()),
                        ("ended_at", models.DateTimeField(blank=True, null=True)),
                        ("salt", models.CharField(blank=True, max_length=32)),
                        ("checksum", models.CharField(blank=True, max_length=64)),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bids",
                                to="flex.provider",
                            ),
                        ),
                        (
                            "replaces",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="replaced_by",
                                to="tenders.bid",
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
                ),
                migrations.CreateModel(
                    name="BidAsset",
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
                        ("power_w", models.PositiveIntegerField()),
                        (
                            "asset",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bid_shares",
                                to="flex.asset",
                            ),
                        ),
                        (
                            "bid",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="shares",
                                to="tenders.bid",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Contract",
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
                        (
                            "availability_price",
                            models.DecimalField(decimal_places=6, max_digits=14),
                        ),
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
                    name="Award",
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
                        ("awarded_w", models.BigIntegerField()),
                        ("awarded_at", models.DateTimeField()),
                        ("announced_at", models.DateTimeField(blank=True, null=True)),
                        ("ended_at", models.DateTimeField(blank=True, null=True)),
                        ("end_reason", models.TextField(blank=True)),
                        (
                            "bid",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="award",
                                to="tenders.bid",
                            ),
                        ),
                        (
                            "contract",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="award",
                                to="tenders.contract",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="AvailabilityNotice",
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
                    },
                ),
                migrations.CreateModel(
                    name="ContractAsset",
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
                    name="ContractCheck",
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
                        ("at", models.DateTimeField()),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("technical", "Technical check"),
                                    ("economic", "Economic check"),
                                    ("legal", "Legal check"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("passed", models.BooleanField()),
                        ("note", models.TextField(blank=True)),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="checks",
                                to="tenders.contract",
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
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Draft",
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
                        ("at", models.DateTimeField()),
                        ("number", models.PositiveIntegerField()),
                        ("language", models.CharField(max_length=10)),
                        ("terms", models.JSONField()),
                        ("last_question_day", models.DateField()),
                        (
                            "contract",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="drafts",
                                to="tenders.contract",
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
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="DraftQuestion",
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
                        ("at", models.DateTimeField()),
                        ("text", models.TextField()),
                        ("answer", models.TextField(blank=True)),
                        ("answered_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "draft",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="questions",
                                to="tenders.draft",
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
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Ending",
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
                        ("at", models.DateTimeField()),
                        (
                            "cause",
                            models.CharField(
                                choices=[
                                    ("legal", "The legal requirements were not met"),
                                    ("removed", "The unit was removed after failing its tests"),
                                    (
                                        "revoked",
                                        "The award was revoked: no test was passed in time",
                                    ),
                                    ("provider_withdrew", "The provider withdrew"),
                                    ("operator_withdrew", "The operator withdrew"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("notice", models.TextField()),
                        (
                            "contract",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="ending",
                                to="tenders.contract",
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
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Qualification",
                    fields=[
                        (
                            "instruction",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                primary_key=True,
                                related_name="qualification",
                                serialize=False,
                                to="tenders.instruction",
                            ),
                        ),
                        ("on_site", models.BooleanField(default=False)),
                        ("response_minutes", models.PositiveIntegerField(default=0)),
                        ("verdict", models.CharField(blank=True, max_length=15)),
                        ("criteria", models.JSONField(blank=True, default=dict)),
                        ("judged_at", models.DateTimeField(blank=True, null=True)),
                    ],
                ),
                migrations.AddField(
                    model_name="instruction",
                    name="contract",
                    field=models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instructions",
                        to="tenders.contract",
                    ),
                ),
                migrations.CreateModel(
                    name="Failure",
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
                        ("start", models.DateTimeField()),
                        ("end", models.DateTimeField()),
                        (
                            "cause",
                            models.CharField(
                                choices=[
                                    ("declined", "Instruction declined"),
                                    ("unanswered", "Instruction not answered"),
                                    ("short", "Too little delivered"),
                                    ("missing_programme", "Programme not sent"),
                                    ("unavailable", "Unit unavailable"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("key", models.CharField(max_length=20)),
                        ("short_quarters", models.JSONField(blank=True, default=list)),
                        ("opened_at", models.DateTimeField()),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("open", "Open"),
                                    ("closed", "Closed"),
                                    ("cleared", "No longer a failure"),
                                ],
                                db_index=True,
                                default="open",
                                max_length=10,
                            ),
                        ),
                        ("closed_at", models.DateTimeField(blank=True, null=True)),
                        ("conclusion", models.TextField(blank=True)),
                        (
                            "contract",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="failures",
                                to="tenders.contract",
                            ),
                        ),
                        (
                            "instruction",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="failures",
                                to="tenders.instruction",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="InstructionVersion",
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
                    name="Lot",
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
                            "product",
                            models.CharField(
                                choices=[
                                    ("dynamic", "Dynamic"),
                                    ("secure", "Secure"),
                                    ("sustain", "Sustain"),
                                    ("restore", "Restore"),
                                ],
                                max_length=10,
                                verbose_name="Product",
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
                                verbose_name="Direction",
                            ),
                        ),
                        ("voltage_levels", models.JSONField()),
                        ("required_w", models.BigIntegerField()),
                        ("minimum_w", models.BigIntegerField()),
                        ("minimum_asset_w", models.BigIntegerField()),
                        ("first_day", models.DateField()),
                        ("last_day", models.DateField()),
                        ("availability_hours", models.DecimalField(decimal_places=2, max_digits=6)),
                        (
                            "activation_probability",
                            models.DecimalField(decimal_places=4, max_digits=5),
                        ),
                        ("activation_hours", models.DecimalField(decimal_places=2, max_digits=6)),
                        ("cancelled_at", models.DateTimeField(blank=True, null=True)),
                        ("cancellation_reason", models.TextField(blank=True)),
                        ("opened_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "zone",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="lots",
                                to="flex.zone",
                            ),
                        ),
                        (
                            "tender",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="lots",
                                to="tenders.tender",
                            ),
                        ),
                    ],
                ),
                migrations.AddField(
                    model_name="bid",
                    name="lot",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bids",
                        to="tenders.lot",
                    ),
                ),
                migrations.CreateModel(
                    name="LotWindow",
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
                            "lot",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="windows",
                                to="tenders.lot",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="MarketDay",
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
                        (
                            "minutes",
                            models.PositiveSmallIntegerField(
                                choices=[(15, "15 minutes"), (60, "One hour")]
                            ),
                        ),
                        ("min_band_tenths", models.PositiveIntegerField()),
                        ("price_cap_cents", models.PositiveIntegerField(blank=True, null=True)),
                        ("tertiary_deadline", models.DateTimeField()),
                        ("tertiary_up_tenths", models.PositiveIntegerField(blank=True, null=True)),
                        (
                            "tertiary_down_tenths",
                            models.PositiveIntegerField(blank=True, null=True),
                        ),
                        ("opened_at", models.DateTimeField()),
                        ("published_at", models.DateTimeField(blank=True, null=True)),
                    ],
                    options={
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(("minutes__in", [15, 60])),
                                name="market_day_minutes",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="DutyDay",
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
                        ("default_cents", models.JSONField()),
                        ("fixed_at", models.DateTimeField()),
                        (
                            "market_day",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="duty",
                                to="tenders.marketday",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Measure",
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
                                    ("explanation", "Written explanation"),
                                    ("rectification", "Rectification plan"),
                                    ("retest", "New test"),
                                    ("change", "Proposal to change the terms"),
                                    ("other", "Another agreed measure"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("detail", models.TextField(blank=True)),
                        ("due_on", models.DateField()),
                        ("required_at", models.DateTimeField()),
                        ("response", models.TextField(blank=True)),
                        ("responded_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "failure",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="measures",
                                to="tenders.failure",
                            ),
                        ),
                        (
                            "responder",
                            models.ForeignKey(
                                blank=True,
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
                    name="Need",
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
                    name="OpenAdrReport",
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
                        ("accept", models.BooleanField()),
                        ("client_name", models.CharField(max_length=128)),
                        ("name", models.CharField(blank=True, max_length=255)),
                        ("resources", models.JSONField()),
                        ("created_at", models.DateTimeField()),
                        (
                            "client",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.apiclient",
                            ),
                        ),
                        (
                            "instruction",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.instruction",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="PassOver",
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
                        ("reason", models.TextField()),
                        (
                            "bid",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="pass_over",
                                to="tenders.bid",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ProgrammeReminder",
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
                        ("sent_at", models.DateTimeField()),
                        (
                            "asset",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="flex.asset",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Ranking",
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
                        ("decided_at", models.DateTimeField()),
                        ("rejection_reason", models.TextField(blank=True)),
                        ("published_at", models.DateTimeField(blank=True, null=True)),
                        ("comments_until", models.DateTimeField(blank=True, null=True)),
                        ("ended_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "lot",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="ranking",
                                to="tenders.lot",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="RankedBid",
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
                        ("total_cents", models.BigIntegerField()),
                        (
                            "outcome",
                            models.CharField(
                                choices=[
                                    ("awarded", "Selected"),
                                    ("not_needed", "Not needed"),
                                    ("passed_over", "Passed over: it exceeds the need"),
                                    ("lacks_documents", "Documents lacking"),
                                    ("power_taken", "Its power is already awarded"),
                                    ("rejected", "Bids rejected"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("awarded_w", models.BigIntegerField()),
                        ("provider_name", models.CharField(blank=True, max_length=200)),
                        (
                            "bid",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="ranked",
                                to="tenders.bid",
                            ),
                        ),
                        (
                            "ranking",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="lines",
                                to="tenders.ranking",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="AwardChange",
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
                        ("provider_name", models.CharField(max_length=200)),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("ended", "Award ended"),
                                    ("awarded", "Selected in the fall-back"),
                                    ("raised", "Award raised in the fall-back"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("power_w", models.BigIntegerField()),
                        ("at", models.DateTimeField()),
                        (
                            "bid",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.bid",
                            ),
                        ),
                        (
                            "ranking",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="changes",
                                to="tenders.ranking",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="RankingComment",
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
                        ("at", models.DateTimeField()),
                        ("answer", models.TextField(blank=True)),
                        ("answered_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="ranking_comments",
                                to="flex.provider",
                            ),
                        ),
                        (
                            "ranking",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="comments",
                                to="tenders.ranking",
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
                    name="ReserveUnit",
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
                        ("code", models.CharField(max_length=40, unique=True)),
                        ("name", models.CharField(blank=True, max_length=200)),
                        (
                            "activity",
                            models.CharField(
                                choices=[
                                    ("production", "Production"),
                                    ("consumption", "Consumption"),
                                    ("retail", "Retail"),
                                    ("generic", "Generic unit"),
                                ],
                                max_length=12,
                            ),
                        ),
                        (
                            "technology",
                            models.CharField(
                                choices=[
                                    ("reservoir", "Reservoir hydro"),
                                    ("run_of_river", "Run-of-river hydro"),
                                    ("pumping", "Pumping"),
                                    ("gas", "Natural gas"),
                                    ("coal", "Coal"),
                                    ("wind", "Wind"),
                                    ("solar", "Solar"),
                                    ("storage", "Storage"),
                                    ("load", "Consumption"),
                                    ("other", "Other"),
                                ],
                                max_length=12,
                            ),
                        ),
                        ("balance_area", models.CharField(blank=True, max_length=40)),
                        ("min_tenths", models.PositiveIntegerField(default=0)),
                        ("max_tenths", models.PositiveIntegerField(default=0)),
                        ("band_limit_tenths", models.PositiveIntegerField(blank=True, null=True)),
                        ("obliged", models.BooleanField(default=False)),
                        ("in_pool", models.BooleanField(default=False)),
                        ("on_distribution", models.BooleanField(default=False)),
                        ("retired_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "assets",
                            models.ManyToManyField(
                                blank=True, related_name="reserve_units", to="flex.asset"
                            ),
                        ),
                        (
                            "provider",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reserve_units",
                                to="flex.provider",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="NetworkLimit",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        ("floor_tenths", models.IntegerField(null=True)),
                        ("ceiling_tenths", models.IntegerField(null=True)),
                        ("grounds", models.CharField(blank=True, max_length=200)),
                        ("set_at", models.DateTimeField()),
                        ("replaced_at", models.DateTimeField(null=True)),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="network_limits",
                                to="tenders.marketday",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ExceptionalBand",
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
                        ("start", models.IntegerField()),
                        ("end", models.IntegerField()),
                        ("up_tenths", models.PositiveIntegerField()),
                        ("down_tenths", models.PositiveIntegerField()),
                        ("marginal_cents", models.BigIntegerField()),
                        ("cents", models.BigIntegerField()),
                        ("redispatch_wh", models.BigIntegerField(default=0)),
                        ("grounds", models.CharField(max_length=500)),
                        ("assigned_at", models.DateTimeField()),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="exceptional_bands",
                                to="tenders.marketday",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="exceptional_bands",
                                to="tenders.reserveunit",
                            ),
                        ),
                    ],
                ),
                migrations.AddField(
                    model_name="bandtest",
                    name="unit",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="band_tests",
                        to="tenders.reserveunit",
                    ),
                ),
                migrations.AddField(
                    model_name="bandoffer",
                    name="unit",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="band_offers",
                        to="tenders.reserveunit",
                    ),
                ),
                migrations.AddField(
                    model_name="bandcontract",
                    name="unit",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="band_contracts",
                        to="tenders.reserveunit",
                    ),
                ),
                migrations.CreateModel(
                    name="BandAssessment",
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
                        ("met", models.JSONField(blank=True, default=list)),
                        ("year", models.PositiveSmallIntegerField()),
                        ("energy_wh", models.BigIntegerField()),
                        ("is_forecast", models.BooleanField(default=False)),
                        ("generation_test", models.JSONField(blank=True, null=True)),
                        ("eligible_w", models.BigIntegerField()),
                        ("max_w", models.BigIntegerField()),
                        ("unmet", models.JSONField(blank=True, default=list)),
                        ("assessed_at", models.DateTimeField()),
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
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="band_assessments",
                                to="tenders.reserveunit",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        (
                            "stage",
                            models.CharField(
                                choices=[
                                    ("PDBF", "In the PDBF"),
                                    ("PDVD", "After the PDVD"),
                                    ("PHF", "After the PHF"),
                                ],
                                max_length=4,
                            ),
                        ),
                        (
                            "direction",
                            models.CharField(
                                choices=[("up", "Upward"), ("down", "Downward")], max_length=4
                            ),
                        ),
                        ("need_tenths", models.PositiveIntegerField()),
                        ("shortfall_tenths", models.PositiveIntegerField()),
                        ("grounds", models.CharField(max_length=200)),
                        ("key", models.UUIDField(unique=True)),
                        ("ordered_at", models.DateTimeField()),
                        ("withdrawn_at", models.DateTimeField(null=True)),
                        ("withdrawn_because", models.CharField(blank=True, max_length=200)),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="restrictions",
                                to="tenders.marketday",
                            ),
                        ),
                        (
                            "units",
                            models.ManyToManyField(related_name="+", to="tenders.reserveunit"),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="RestrictionOffer",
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
                        ("submitted_at", models.DateTimeField()),
                        ("replaced", models.BooleanField(default=False)),
                        ("told_short", models.BooleanField(default=False)),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="restriction_offers",
                                to="tenders.marketday",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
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
                ),
                migrations.CreateModel(
                    name="RestrictionPair",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        (
                            "direction",
                            models.CharField(
                                choices=[("up", "Upward"), ("down", "Downward")], max_length=4
                            ),
                        ),
                        ("mw", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("price", models.DecimalField(decimal_places=6, max_digits=12)),
                        ("indivisible", models.BooleanField(default=False)),
                        ("reason", models.CharField(blank=True, max_length=20)),
                        (
                            "offer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="blocks",
                                to="tenders.restrictionoffer",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="SecondaryOutcome",
                    fields=[
                        (
                            "block",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                primary_key=True,
                                related_name="outcome",
                                serialize=False,
                                to="tenders.secondaryblock",
                            ),
                        ),
                        ("reason", models.CharField(blank=True, max_length=20)),
                        ("up_tenths", models.PositiveIntegerField()),
                        ("down_tenths", models.PositiveIntegerField()),
                    ],
                ),
                migrations.CreateModel(
                    name="SecondaryOffer",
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
                        ("submitted_at", models.DateTimeField()),
                        ("replaced_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="secondary_offers",
                                to="tenders.reserveunit",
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
                ),
                migrations.AddField(
                    model_name="secondaryblock",
                    name="offer",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="blocks",
                        to="tenders.secondaryoffer",
                    ),
                ),
                migrations.AddField(
                    model_name="secondaryblock",
                    name="period",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="blocks",
                        to="tenders.secondaryperiod",
                    ),
                ),
                migrations.CreateModel(
                    name="SecondaryAward",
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
                        ("up_tenths", models.PositiveIntegerField()),
                        ("down_tenths", models.PositiveIntegerField()),
                        ("cents", models.BigIntegerField()),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="secondary_awards",
                                to="tenders.reserveunit",
                            ),
                        ),
                        (
                            "period",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="awards",
                                to="tenders.secondaryperiod",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="SecondaryRound",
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
                                    ("daily", "Daily auction"),
                                    ("additional", "Additional auction"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("opens_at", models.DateTimeField()),
                        ("deadline", models.DateTimeField()),
                        ("cleared_at", models.DateTimeField(blank=True, null=True)),
                        ("terms", models.JSONField(blank=True, default=dict)),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="rounds",
                                to="tenders.marketday",
                            ),
                        ),
                    ],
                ),
                migrations.AddField(
                    model_name="secondaryperiod",
                    name="round",
                    field=models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="periods",
                        to="tenders.secondaryround",
                    ),
                ),
                migrations.AddField(
                    model_name="secondaryoffer",
                    name="round",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="offers",
                        to="tenders.secondaryround",
                    ),
                ),
                migrations.CreateModel(
                    name="ServiceWindow",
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
                    name="SetAside",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        (
                            "direction",
                            models.CharField(
                                choices=[("up", "Upward"), ("down", "Downward")], max_length=4
                            ),
                        ),
                        ("tenths", models.PositiveIntegerField()),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="RestrictionAward",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        (
                            "origin",
                            models.CharField(
                                choices=[
                                    ("offered", "Offered pair"),
                                    ("default", "Default pair"),
                                    ("unoffered", "Thermal unit without an offer"),
                                ],
                                max_length=9,
                            ),
                        ),
                        ("tenths", models.PositiveIntegerField()),
                        ("price_cents", models.BigIntegerField()),
                        ("day_ahead_cents", models.BigIntegerField(null=True)),
                        ("level_w", models.BigIntegerField()),
                        (
                            "restriction",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="awards",
                                to="tenders.restriction",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
                            ),
                        ),
                        (
                            "pair",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.restrictionpair",
                            ),
                        ),
                        (
                            "set_aside",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to="tenders.setaside",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="SignedCopy",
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
                        ("at", models.DateTimeField()),
                        ("checked_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "signature",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("digital", "Signed with a digital certificate"),
                                    ("certified", "Certified signature, with powers to sign"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("refusal_reason", models.TextField(blank=True)),
                        (
                            "document",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="flex.document",
                            ),
                        ),
                        (
                            "draft",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="copies",
                                to="tenders.draft",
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
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="StartWindow",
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
                        ("opens_at", models.DateTimeField()),
                        ("closes_at", models.DateTimeField()),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="start_windows",
                                to="tenders.marketday",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="TertiaryActivation",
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
                            "direction",
                            models.CharField(
                                choices=[("up", "Upward"), ("down", "Downward")], max_length=4
                            ),
                        ),
                        ("need_tenths", models.PositiveIntegerField()),
                        ("starts_at", models.DateTimeField()),
                        ("minutes", models.PositiveSmallIntegerField()),
                        ("key", models.UUIDField(unique=True)),
                        ("ordered_at", models.DateTimeField()),
                        ("warnings", models.JSONField(blank=True, default=list)),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="activations",
                                to="tenders.marketday",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="DefaultBlock",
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
                            "duty",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="blocks",
                                to="tenders.dutyday",
                            ),
                        ),
                        (
                            "block",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="by_default",
                                to="tenders.tertiaryblock",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="TertiaryClearing",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        ("starts_at", models.DateTimeField()),
                        ("minutes", models.PositiveSmallIntegerField()),
                        ("released_tenths", models.PositiveIntegerField()),
                        ("awarded_tenths", models.PositiveIntegerField()),
                        ("shortfall_tenths", models.PositiveIntegerField()),
                        ("price_cents", models.BigIntegerField(null=True)),
                        ("day_ahead_cents", models.BigIntegerField(null=True)),
                        ("curve", models.JSONField()),
                        (
                            "activation",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="clearings",
                                to="tenders.tertiaryactivation",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="TertiaryAward",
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
                            "direction",
                            models.CharField(
                                choices=[("up", "Upward"), ("down", "Downward")], max_length=4
                            ),
                        ),
                        ("tenths", models.IntegerField()),
                        ("wh", models.BigIntegerField()),
                        ("price_cents", models.BigIntegerField()),
                        ("cents", models.BigIntegerField()),
                        (
                            "releases",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.tertiaryaward",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="tertiary_awards",
                                to="tenders.reserveunit",
                            ),
                        ),
                        (
                            "block",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="awards",
                                to="tenders.tertiaryblock",
                            ),
                        ),
                        (
                            "clearing",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="awards",
                                to="tenders.tertiaryclearing",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="TertiaryOffer",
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
                        ("update", models.PositiveSmallIntegerField()),
                        ("submitted_at", models.DateTimeField()),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="tertiary_offers",
                                to="tenders.marketday",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="tertiary_offers",
                                to="tenders.reserveunit",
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
                ),
                migrations.AddField(
                    model_name="tertiaryblock",
                    name="offer",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="blocks",
                        to="tenders.tertiaryoffer",
                    ),
                ),
                migrations.CreateModel(
                    name="ThermalOffer",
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
                        ("first", models.JSONField()),
                        ("later", models.JSONField()),
                        ("submitted_at", models.DateTimeField()),
                        ("replaced", models.BooleanField(default=False)),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="thermal_offers",
                                to="tenders.marketday",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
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
                ),
                migrations.CreateModel(
                    name="ThermalOrder",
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
                        ("start", models.IntegerField(db_index=True)),
                        ("end", models.IntegerField()),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("start", "Thermal start"),
                                    ("advance", "Advance of a run"),
                                    ("extension", "Extension of a run"),
                                ],
                                max_length=9,
                            ),
                        ),
                        (
                            "stage",
                            models.CharField(
                                choices=[
                                    ("PDBF", "In the PDBF"),
                                    ("PDVD", "After the PDVD"),
                                    ("PHF", "After the PHF"),
                                ],
                                max_length=4,
                            ),
                        ),
                        ("tenths", models.PositiveIntegerField()),
                        ("above_minimum", models.BooleanField()),
                        ("added_w", models.JSONField()),
                        ("is_later", models.BooleanField(default=False)),
                        ("grounds", models.CharField(max_length=200)),
                        ("key", models.UUIDField(unique=True)),
                        ("ordered_at", models.DateTimeField()),
                        ("synchronised", models.BooleanField(null=True)),
                        ("cancelled_at", models.DateTimeField(null=True)),
                        (
                            "market_day",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="thermal_orders",
                                to="tenders.marketday",
                            ),
                        ),
                        (
                            "offer",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.thermaloffer",
                            ),
                        ),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tenders.reserveunit",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Unavailability",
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
                migrations.AddField(
                    model_name="failure",
                    name="lost_hours",
                    field=models.ManyToManyField(
                        blank=True, related_name="+", to="tenders.unavailability"
                    ),
                ),
                migrations.CreateModel(
                    name="UnitProgramme",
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
                                    ("PDBF", "PDBF: day-ahead and bilateral"),
                                    ("PDVD", "PDVD: after restrictions"),
                                    ("PHF", "PHF: after intraday"),
                                    ("PHOF", "PHOF: after dispatch"),
                                ],
                                max_length=4,
                            ),
                        ),
                        ("day", models.DateField(db_index=True)),
                        (
                            "minutes",
                            models.PositiveSmallIntegerField(
                                choices=[(15, "15 minutes"), (60, "One hour")]
                            ),
                        ),
                        ("injection_w", models.JSONField()),
                        ("source", models.CharField(blank=True, max_length=255)),
                        ("stored_at", models.DateTimeField()),
                        (
                            "unit",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="programmes",
                                to="tenders.reserveunit",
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
                ),
                migrations.CreateModel(
                    name="AnalysisDay",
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
                        ("day", models.DateField(db_index=True, null=True)),
                        ("rows", models.JSONField()),
                        (
                            "file",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="days",
                                to="tenders.analysisfile",
                            ),
                        ),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("file", "day"), name="analysis_day_once"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="AwardShare",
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
                        ("power_w", models.PositiveIntegerField()),
                        (
                            "asset",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="award_shares",
                                to="flex.asset",
                            ),
                        ),
                        (
                            "award",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="shares",
                                to="tenders.award",
                            ),
                        ),
                    ],
                    options={
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("award", "asset"), name="asset_once_an_award"
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="bandperiod",
                    constraint=models.UniqueConstraint(
                        fields=("auction", "number"), name="band_period_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bandperiod",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            ("first_day__lte", models.F("last_day")), ("need_tenths__gt", 0)
                        ),
                        name="band_period_has_size",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bandsuspension",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            ("lifted_from", None),
                            ("lifted_from__gte", models.F("first_day")),
                            _connector="OR",
                        ),
                        name="band_suspension_in_order",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bidasset",
                    constraint=models.UniqueConstraint(
                        fields=("bid", "asset"), name="asset_once_a_bid"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="award",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("awarded_w__gt", 0)), name="award_has_power"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="availabilitynotice",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end__gt", models.F("start"))),
                        name="availabilitynotice_has_length",
                    ),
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
                        condition=models.Q(
                            ("availability_price__gte", 0), ("utilisation_price__gte", 0)
                        ),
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
                    model_name="draft",
                    constraint=models.UniqueConstraint(
                        fields=("contract", "number"), name="draft_number_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="instructionversion",
                    constraint=models.UniqueConstraint(
                        fields=("instruction", "number"), name="version_number_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bid",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            ("availability_price__gte", 0), ("utilisation_price__gte", 0)
                        ),
                        name="bid_prices_not_negative",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bid",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("power_w__gt", 0)), name="bid_has_power"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="lotwindow",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_minute__lte", 1440), ("start_minute__lt", 1440)),
                        name="lotwindow_within_the_clock",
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
                migrations.AddIndex(
                    model_name="instruction",
                    index=models.Index(fields=["end"], name="instruction_by_end"),
                ),
                migrations.AddConstraint(
                    model_name="instruction",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end__gt", models.F("start"))),
                        name="instruction_has_length",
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
                    model_name="openadrreport",
                    constraint=models.UniqueConstraint(
                        fields=("instruction", "client", "accept"), name="openadr_answer_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="programmereminder",
                    constraint=models.UniqueConstraint(
                        fields=("asset", "day"), name="programme_reminder_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="ranking",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("comments_until", None), ("ended_at", None), ("published_at", None)
                            ),
                            models.Q(
                                ("comments_until__isnull", False), ("published_at__isnull", False)
                            ),
                            _connector="OR",
                        ),
                        name="ranking_published_whole",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="rankedbid",
                    constraint=models.UniqueConstraint(
                        fields=("ranking", "position"), name="ranking_position_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="reserveunit",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("min_tenths__lte", models.F("max_tenths"))),
                        name="reserve_unit_has_a_range",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="networklimit",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("replaced_at", None)),
                        fields=("unit", "start"),
                        name="one_limit_stands",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="networklimit",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("floor_tenths__lte", models.F("ceiling_tenths"))),
                        name="limit_has_a_range",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="exceptionalband",
                    constraint=models.UniqueConstraint(
                        fields=("unit", "start"), name="exceptional_band_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bandtest",
                    constraint=models.UniqueConstraint(
                        fields=("draw", "unit"), name="band_test_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bandoffer",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("replaced_at__isnull", True)),
                        fields=("period", "unit"),
                        name="one_standing_band_offer",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bandcontract",
                    constraint=models.UniqueConstraint(
                        fields=("period", "unit"), name="band_contract_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="bandcontract",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("tenths__gt", 0)), name="band_contract_has_size"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="restrictionoffer",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("replaced", False)),
                        fields=("market_day", "unit"),
                        name="one_restriction_offer_stands",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="secondaryaward",
                    constraint=models.UniqueConstraint(
                        fields=("period", "unit"), name="secondary_award_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="secondaryround",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("kind", "daily")),
                        fields=("market_day",),
                        name="one_daily_secondary_round",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="secondaryround",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("opens_at__lt", models.F("deadline"))),
                        name="secondary_round_takes_offers",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="secondaryperiod",
                    constraint=models.UniqueConstraint(
                        fields=("round", "start"), name="secondary_period_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="secondaryperiod",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("need_down_tenths__gt", 0), ("need_up_tenths__gt", 0)),
                        name="secondary_period_has_needs",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="secondaryoffer",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("replaced_at__isnull", True)),
                        fields=("round", "unit"),
                        name="one_standing_secondary_offer",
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
                    model_name="signedcopy",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("refusal_reason", "")),
                        fields=("draft",),
                        name="one_live_copy_a_draft",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="lot",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            ("minimum_w__gte", 0),
                            ("minimum_w__lte", models.F("required_w")),
                            ("required_w__gt", 0),
                        ),
                        name="lot_minimum_within_need",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="lot",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="lot_has_days",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="lot",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("activation_probability__range", (0, 1))),
                        name="lot_probability",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="tertiaryactivation",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            ("minutes__gte", 1), ("minutes__lte", 60), ("need_tenths__gt", 0)
                        ),
                        name="tertiary_activation_has_size",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="tertiaryoffer",
                    constraint=models.UniqueConstraint(
                        fields=("market_day", "unit", "update"), name="tertiary_update_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="thermaloffer",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("replaced", False)),
                        fields=("market_day", "unit"),
                        name="one_thermal_offer_stands",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="unavailability",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end__gt", models.F("start"))),
                        name="unavailability_has_length",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="failure",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end__gt", models.F("start"))),
                        name="failure_has_length",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="failure",
                    constraint=models.UniqueConstraint(
                        fields=("contract", "cause", "key"), name="one_case_a_failure"
                    ),
                ),
            ]
        )
    ]
