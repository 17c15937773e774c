"""What each instruction and each day of availability earns."""
