"""The staff's view of whole days: what is pending, and how each period adds up."""
