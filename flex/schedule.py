from datetime import time

from flex.jobs.schedule import Daily, Every

SCHEDULE = [
    Every("flex.notifications.jobs.send_due_emails", minutes=1),
    Every("flex.webhooks.jobs.send_due_deliveries", minutes=1),
    Every("flex.audit.chain.link_recent_entries", minutes=1),
    Every("flex.metering.queued.jobs.store_queued_files", minutes=5),
    Every("flex.notifications.channels.jobs.send_due_messages", minutes=1),
    Every("flex.metering.folder.jobs.import_watched_folder", minutes=1),
    Every("flex.metering.sources.jobs.fetch_from_sources", minutes=15),
    Daily("flex.privacy.jobs.erase_expired", at=time(5)),
    Daily("flex.notifications.jobs.discard_old_emails", at=time(5)),
    Daily("flex.webhooks.jobs.discard_old_deliveries", at=time(5)),
    Daily("flex.uploads.jobs.delete_orphaned_files", at=time(5)),
]
URGENT = [
    "flex.notifications.channels.jobs.send_due_messages",
    "flex.audit.chain.link_recent_entries",
    "flex.notifications.jobs.send_due_emails",
    "flex.webhooks.jobs.send_due_deliveries",
    "flex.webhooks.jobs.send_to_endpoint",
]
