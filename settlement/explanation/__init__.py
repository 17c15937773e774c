"""The page that explains an instruction's payment, from its stored outcome."""
