"""Building and validating the bank of activity coefficients."""
