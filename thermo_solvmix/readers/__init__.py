"""From files, DataFrames and arrays to rows of measurements."""
