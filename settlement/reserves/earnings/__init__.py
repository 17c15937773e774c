"""What each unit earned and paid in the national markets, and why."""
