"""`SolventMixture`, its inputs, and the look-ups of compositions and of measured pairs."""
