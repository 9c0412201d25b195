"""The joint fit of all pure curves to the pure and binary rows. `pure_curves` has the outline."""
