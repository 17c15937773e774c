"""Service failures, and the cases that they open (clause 4.1)."""
