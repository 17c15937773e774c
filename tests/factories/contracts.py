"""Takes a contract towards signature through the real operations."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile

from flex import pdf
from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Days, Period, quarter_at, start_of
from flex.metering.models import MeterDay
from flex.metering.operations import store_readings
from flex.metering.series import MISSING, Series
from settlement.runs.on_demand import judge_test
from tenders.contracts.models import Contract
from tenders.contracts.progress import progress_of
from tenders.contracts.signing.drafts import issue_draft
from tenders.contracts.signing.models import ContractCheck
from tenders.contracts.signing.operations import (
    accept_signed_copy,
    record_check,
    upload_signed_copy,
)
from tenders.dispatch.operations import answer_instruction
from tenders.qualification.operations import schedule_test

TEST_DAY = date(2026, 2, 10)
DRAFTED = datetime(2026, 2, 16, 10, tzinfo=UTC)
USUAL_W = 900_000


def progress(contract):
    return progress_of(Contract.objects.filter(pk=contract.pk))[0]


def hour_from_ten(day):
    start = quarter_at(datetime(day.year, day.month, day.day, 10, tzinfo=UTC))
    return Period(start, start + 4)


def meter(cpe, period, delivered_w, *, reactive_var=100_000, estimated=False):
    """Store a flat load for the month up to a test's day, less what is delivered in the test."""
    span = Days(period.days.first - 30 * ONE_DAY, period.days.last).period
    quarters = np.arange(span.start, span.end, dtype=np.int64)
    during = (quarters >= period.start) & (quarters < period.end)
    net_w = np.full(len(quarters), USUAL_W, dtype=np.int32)
    net_w[during] -= np.array(delivered_w, dtype=np.int32)
    reactive = np.full(len(quarters), reactive_var or MISSING, dtype=np.int32)
    # Earlier tests keep their own readings.
    is_new = not MeterDay.objects.filter(meter__cpe=cpe).exists()
    kept = (quarters >= period.days.period.start) | is_new
    series = Series(cpe, quarters[kept], net_w[kept], reactive[kept], (during & estimated)[kept])
    store_readings(series=[series], source="A test", by=SYSTEM)


def scheduled(contract, day=TEST_DAY, **options):
    period = hour_from_ten(day)
    now = start_of(period.start) - timedelta(hours=2)
    return schedule_test(contract=contract, period=period, now=now, by=SYSTEM, **options)


def held(contract, day=TEST_DAY, *, percents=(100, 100, 100, 100), **metering):
    """A test that was accepted, metered and judged."""
    test = scheduled(contract, day)
    answer_instruction(instruction=test, accept=True, now=test.issued_at, by=SYSTEM)
    delivered_w = [test.power_w * percent // 100 for percent in percents]
    meter(contract.assets.get().cpe, test.period, delivered_w, **metering)
    judge_test(test=test, now=test.end + ONE_DAY, by=SYSTEM)
    test.refresh_from_db()
    return test


def checked(contract, kinds=ContractCheck.Kind):
    for kind in kinds:
        record_check(contract=contract, kind=kind, passed=True, now=DRAFTED, by=SYSTEM)


def drafted(contract):
    held(contract)
    return issue_draft(contract=contract, language="en", now=DRAFTED, by=SYSTEM)


def signed_pdf(text="Signed"):
    return SimpleUploadedFile("signed.pdf", pdf.render_pdf("Contract", [pdf.paragraph(text)]))


def uploaded(contract):
    draft = drafted(contract)
    checked(contract)
    return upload_signed_copy(draft=draft, upload=signed_pdf(), now=DRAFTED, by=SYSTEM)


def in_force(contract, now=DRAFTED):
    return accept_signed_copy(copy=uploaded(contract), signature="digital", now=now, by=SYSTEM)
