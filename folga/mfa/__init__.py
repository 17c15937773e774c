"""The second step of signing in: an authenticator app, with recovery codes."""
