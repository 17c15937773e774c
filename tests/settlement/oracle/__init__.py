"""A second, deliberately naive implementation of the payment rules, to check the first against.

It imports nothing from the product. It takes a case as parsed JSON, and readings as
`{cpe: {instant: (net watts, reactive var or None, estimated)}}`. Keep it slow and literal.
"""
