"""Imports each topic's models, so that Django finds them."""

import tenders.auctions.models
import tenders.awards.models
import tenders.bids.models
import tenders.contracts.models
import tenders.contracts.signing.models
import tenders.dispatch.models
import tenders.dispatch.openadr.models
import tenders.failures.models
import tenders.qualification.models
import tenders.reminders.models
import tenders.reserves.analysis.imports.models
import tenders.reserves.band.auctions.models
import tenders.reserves.band.contracts.models
import tenders.reserves.band.duty.models
import tenders.reserves.band.eligibility.models
import tenders.reserves.band.trials.models
import tenders.reserves.days.models
import tenders.reserves.prices.models
import tenders.reserves.programmes.models
import tenders.reserves.restrictions.models
import tenders.reserves.secondary.models
import tenders.reserves.tertiary.models
import tenders.reserves.units.models
