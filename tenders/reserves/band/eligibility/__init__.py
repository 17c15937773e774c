"""Who may offer band, and how much."""
