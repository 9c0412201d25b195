"""One module a paper: its coefficients, ranges and citation, offered as a pack."""
