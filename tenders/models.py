"""Imports each topic's models, so that Django finds them."""

import tenders.contracts.models
import tenders.dispatch.models  # noqa: F401
