"""Instructions, availability notices and unavailability."""
