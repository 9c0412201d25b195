"""Stability, flashes, azeotropes and freezing. The solvers see the phases only through `gibbs.protocols`."""
