"""Providers, assets, meter readings, programmes, the calendar and the audit trail."""
