"""The market's terms, in versions, and who accepted each."""
