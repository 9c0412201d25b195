"""The Gibbs energies of the phases: the contributions to a liquid's, the vapour's and a solid's."""
