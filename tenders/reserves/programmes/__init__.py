"""Reserve units' programmes, from the day-ahead market to dispatch."""
