"""The tertiary reserve that a holder of band must offer every day."""
