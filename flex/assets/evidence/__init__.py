"""The documents of planned assets."""
