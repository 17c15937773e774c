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
    "brr_minimum_power_mw": _("Least power to qualify for reserve band (MW)"),
    "brr_call_working_days": _("Notice of a reserve band auction (working days)"),
    "brr_minimum_block_mw": _("Least size of an offer’s minimum block (MW)"),
    "brr_most_blocks": _("Most blocks in a reserve band offer"),
    "brr_repeat_percent": _("Cover up to which an auction may be repeated (per cent of the need)"),
    "brr_documents_days": _("Time for a winner to file its documents (days)"),
    "brr_test_request_days": _("Further time for a winner to request its test (days)"),
    "brr_peak_weight": _("Weight of a peak hour in the draw of tests"),
    "brr_test_result_working_days": _("Time to give an availability test’s result (working days)"),
    "brr_test_comment_days": _("Time to comment on an availability test (days)"),
    "brr_failed_tests_to_end": _("Failed tests that end a reserve band contract"),
    "brr_programme_factor": _("Least programme for an hour of band to be paid (times the band)"),
    "brr_communications_percent": _("Required availability of communications (per cent)"),
    "brr_communications_eur_mw": _("Penalty for communications (€ a MW, times the shortfall)"),
    "brr_tolerance_mw": _("Largest tolerance on a reserve band unit’s consumption (MW)"),
    "brr_programme_tolerance_percent": _(
        "Tolerance on a missed programme (per cent of the programme)"
    ),
    "brr_dispatch_tolerance_percent": _(
        "Tolerance on a missed dispatch (per cent of the activation)"
    ),
    "brr_dispatch_penalty_factor": _("Penalty for a missed dispatch (times the energy’s value)"),
    "brr_relay_penalty_factor": _("Penalty for a failed relay (times the monthly payment)"),
    "brr_missed_band_percent": _(
        "Missed band above which two months in a row allow a suspension (per cent)"
    ),
    "secondary_ratio_percent": _("Tolerance on the ratio of up to down band (per cent)"),
    "secondary_need_percent": _("Window around the secondary band’s need (per cent)"),
    "secondary_tracking_percent": _(
        "Deviation from the control signal that is still secondary energy (per cent)"
    ),
    "secondary_penalty_factor": _("Penalty for missing secondary band (times its value)"),
    "additional_band_step_mw": _("Interconnection step that calls for additional band (MW)"),
    "exceptional_band_percent": _("Premium on exceptional band and its redispatch (per cent)"),
    "tertiary_most_updates": _("Most updates of a tertiary offer in a day"),
    "default_offer_percent": _(
        "Margin of a default restriction offer (per cent of the day-ahead price)"
    ),
    "thermal_start_minutes": _("Longest time from a start order to technical minimum (minutes)"),
    "thermal_notice_minutes": _("Notice from which a provider trades its own ramp (minutes)"),
    "generic_day_ahead_factor": _(
        "Charge on a generic unit left open after day-ahead (times the price)"
    ),
    "generic_intraday_factor": _(
        "Charge on a generic unit left open after intraday (times the price)"
    ),
    "note_issue_working_days": _("Time to issue a monthly note (working days)"),
    "note_contest_working_days": _("Time to contest a monthly note (working days)"),
    "note_correction_months": _("Time to correct a monthly note (months)"),
}
