"""One unit's inputs as a case that reveals nothing of other parties."""
