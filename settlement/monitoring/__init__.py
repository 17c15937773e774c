"""Whether the site and its jobs are well: probes, metrics, and alarms for the staff."""
