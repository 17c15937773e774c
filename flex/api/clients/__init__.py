"""The portal pages where API clients are created and revoked."""
