"""The sealed auctions that buy band."""
