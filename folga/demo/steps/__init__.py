"""One file for each step of the demo. Each has a `build(demo)`."""
