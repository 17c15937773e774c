"""Imports each topic's models, so that Django finds them."""

import settlement.closing.models
import settlement.disputes.models
import settlement.monitoring.models
import settlement.payments.models
import settlement.reserves.inputs.models
import settlement.reserves.results.models
import settlement.runs.models
import settlement.statements.models
import settlement.totals.models
