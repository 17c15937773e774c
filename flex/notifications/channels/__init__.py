"""The hook for an operator's own channels: functions in FOLGA_NOTIFICATION_CHANNELS."""
