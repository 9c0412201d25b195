"""Pure liquids: curves, their joins to thermo's, tables and pressure."""
