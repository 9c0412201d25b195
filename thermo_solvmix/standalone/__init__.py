"""The model on its own: `SolventMixture`, its inputs and the look-ups."""
