"""What a Django project uses to host Folga's four apps. See docs/plugin.md."""
