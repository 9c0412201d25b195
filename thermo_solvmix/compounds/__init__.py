"""What a compound is: its name, its ions and its groups."""
