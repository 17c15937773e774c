"""The base of the HTTP API: clients, tokens, and the view that every resource extends."""
