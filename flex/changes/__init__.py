"""Notes of changed inputs, from which settlement learns what to recompute."""
