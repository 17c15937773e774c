"""Documents that people upload: checked by content, and served only as downloads."""
