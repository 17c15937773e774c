"""The current results, added up by unit and month for the pages that span many."""
