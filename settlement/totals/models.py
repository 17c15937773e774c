from decimal import Decimal

from django.db import models

from tenders.contracts.models import Contract


class MonthTotal(models.Model):
    """The sums of a unit's current results in a month, rewritten whenever those are settled.

    Nothing is paid from it: statements read the results themselves. `Tally` explains the columns.
    """

    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, related_name="+")
    month = models.DateField(db_index=True)
    days = models.IntegerField(default=0)
    """How many days have a result."""
    window_quarters = models.IntegerField(default=0)
    paid_quarters = models.IntegerField(default=0)
    paid_watt_quarters = models.BigIntegerField(default=0)
    availability_cents = models.BigIntegerField(default=0)
    tests = models.IntegerField(default=0)
    pending_tests = models.IntegerField(default=0)
    instructions = models.IntegerField(default=0)
    """From here on, only service instructions count."""
    pending = models.IntegerField(default=0)
    settled = models.IntegerField(default=0)
    answered = models.IntegerField(default=0)
    answer_seconds = models.BigIntegerField(default=0)
    prompt = models.IntegerField(default=0)
    reached = models.IntegerField(default=0)
    delay_quarters = models.IntegerField(default=0)
    target_wh = models.BigIntegerField(default=0)
    delivered_wh = models.BigIntegerField(default=0)
    paid_wh = models.BigIntegerField(default=0)
    utilisation_cents = models.BigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["contract", "month"], name="month_total_once")
        ]

    @property
    def paid_hours(self) -> Decimal:
        return Decimal(25 * self.paid_quarters).scaleb(-2)
