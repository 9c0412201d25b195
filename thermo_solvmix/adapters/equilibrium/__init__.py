"""The activity coefficients in thermo's flashers and in its `Mixture`."""
