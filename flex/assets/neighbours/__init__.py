"""Plants that serve only as neighbours."""
