"""Cases: a market's inputs as files, which settle without a database."""
