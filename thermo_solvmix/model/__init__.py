"""The one model behind every route: it puts pure liquids, mixing, solutes and Gibbs energies together."""
