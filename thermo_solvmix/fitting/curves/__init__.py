"""The joint fit of all pure curves, in which every mixture's rows have a say. `pure_curves` has the outline."""
