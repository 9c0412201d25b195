"""The fit of NRTL parameters to all kinds of measurements at once."""
