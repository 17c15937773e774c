"""One file that holds the database, the uploads and the generated secret key."""
