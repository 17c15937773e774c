"""Market days of the secondary band and tertiary reserve."""
