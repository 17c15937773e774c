"""What settlement is waiting for: pending instructions and gaps in the readings."""
