"""The properties of mixed liquids: which pair terms they get, measured or predicted, and how those combine."""
