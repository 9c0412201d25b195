"""Which NRTL parameters a pair gets: measured, from Henry's constants, or predicted."""
