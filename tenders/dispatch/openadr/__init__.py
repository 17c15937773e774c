"""OpenADR 3.1 and 3.0.1: contracts as programs, instructions as events, answers as reports."""
