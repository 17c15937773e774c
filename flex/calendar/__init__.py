"""Time: quarter-hours, Lisbon days and working days."""
