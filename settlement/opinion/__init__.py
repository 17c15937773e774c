"""The second opinion on an instruction's baseline, for the staff who review it."""
