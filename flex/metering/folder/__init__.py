"""The watched folder, into which the operator's systems put nightly meter files."""
