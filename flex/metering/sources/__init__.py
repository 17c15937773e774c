"""The hook for an operator's own meter-data sources: functions in FOLGA_METER_SOURCES."""
