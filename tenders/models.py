"""Imports each topic's models, so that Django finds them."""

import tenders.auctions.models
import tenders.awards.models
import tenders.bids.models
import tenders.contracts.models
import tenders.dispatch.models  # noqa: F401
