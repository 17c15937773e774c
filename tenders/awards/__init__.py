"""After the deadline: the merit order, awards, their publication and the fall-back."""
