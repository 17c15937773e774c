"""The JSON that `clear_market` reads and prints."""
