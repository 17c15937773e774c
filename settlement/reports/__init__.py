"""Performance reports (clause 6.4), spend against estimates, and what the public sees of it."""
