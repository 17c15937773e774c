"""Imports each topic's models, so that Django finds them."""

import settlement.payments.models
import settlement.runs.models  # noqa: F401
