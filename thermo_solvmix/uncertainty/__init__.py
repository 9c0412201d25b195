"""How far to trust a value: ranges, intervals and warnings."""
