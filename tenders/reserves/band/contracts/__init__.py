"""Band that was won: qualification, suspensions and its end."""
