"""What providers have earned, by month and by unit."""
