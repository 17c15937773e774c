"""The operator’s decisions on who may use a CPE."""
