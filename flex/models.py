"""Imports each topic's models, so that Django finds them."""

import flex.access.models
import flex.api.models
import flex.assets.bulk.models
import flex.assets.models
import flex.audit.models
import flex.calendar.models
import flex.changes.models
import flex.metering.folder.models
import flex.metering.models
import flex.metering.queued.models
import flex.metering.sources.models
import flex.metering.uploads.models
import flex.notifications.channels.models
import flex.notifications.models
import flex.parameters.models
import flex.privacy.models
import flex.programmes.models
import flex.providers.models
import flex.terms.models
import flex.uploads.models
import flex.webhooks.models
import flex.zones.models
