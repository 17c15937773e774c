"""The regulation reserve band: its auctions, contracts, daily duty and availability tests."""
