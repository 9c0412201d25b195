"""Building, training and validating the shipped data."""
