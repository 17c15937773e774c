"""Notices in the portal, and the queue of e-mail."""
