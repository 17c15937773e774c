"""From an award to a contract in force: checks, the draft, questions, signature, endings."""
