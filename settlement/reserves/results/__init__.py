"""The settled market days: their loading, their versions, and the job that writes them."""
