"""Regression and screening, for the bank and for users' own measurements."""
