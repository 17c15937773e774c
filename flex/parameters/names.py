"""What people call each parameter. A name ends with its unit, where it has one."""

from django.utils.translation import gettext_lazy as _

NAMES = {
    "lower_band_percent": _("Lower limit of the paid band (per cent of the target)"),
    "upper_band_percent": _("Upper limit of the paid band (per cent of the target)"),
    "working_history_days": _("History for a working day (days)"),
    "non_working_history_days": _("History for a non-working day (days)"),
    "outlier_score": _("Score above which a value is an outlier"),
    "recent_history_days": _("Age up to which history is recent (days)"),
    "oldest_history_days": _("Age of the oldest history used (days)"),
    "adjustment_quarter_hours": _("Period of the adjustment factor (quarter-hours)"),
    "large_adjustment_percent": _("Adjustment flagged as large (per cent of the instructed power)"),
    "programme_tolerance_w": _("Tolerance between programmes (W)"),
    "programme_update_minutes": _("Time to follow a new reference programme (minutes)"),
    "neighbours": _("Neighbouring plants averaged"),
    "reactive_limit_percent": _("Limit on reactive power (per cent of Q0)"),
    "availability_notice_days": _("Notice for Dynamic availability to be paid (days)"),
    "minimum_bid_w": _("Smallest bid (W)"),
    "registration_working_days": _("Time to decide on a registration (working days)"),
    "publication_days": _("Time to publish a ranking (days)"),
    "comment_days": _("Time to comment on a ranking (days)"),
    "test_days": _("Time to pass the qualification test (days)"),
    "failed_tests_before_removal": _("Failed tests after which a unit may be removed"),
    "contract_question_days": _("Time for questions on a draft contract (days)"),
    "dynamic_notice_minutes": _("Notice of a Dynamic instruction (minutes)"),
    "secure_notice_minutes": _("Notice of a Secure instruction (minutes)"),
    "sustain_notice_minutes": _("Notice of a Sustain instruction (minutes)"),
    "restore_notice_minutes": _("Notice of a Restore instruction (minutes)"),
    "vat_percent": _("VAT rate (per cent)"),
}
