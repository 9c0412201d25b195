"""What salts and dissolved solids do to a solvent's density, viscosity, permittivity and other properties."""
