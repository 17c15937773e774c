"""What each unit has promised locally and nationally, and where the two meet."""
