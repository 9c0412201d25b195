"""Building, training and validating the bank: the pack of coefficients, fitted to measurements, that is shipped."""
