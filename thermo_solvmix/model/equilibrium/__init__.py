"""Phase equilibrium of NRTL liquids with an ideal vapour. Every route calls these solvers."""
