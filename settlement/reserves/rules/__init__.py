"""Energy is in whole watt-hours, prices in cents a MW or MWh, and money in whole cents.

A penalty is returned as the sum owed. Any other amount is positive when it is paid to the agent.
"""
