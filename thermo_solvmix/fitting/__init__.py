"""Readers, regression, and the building and validation of the bank."""
