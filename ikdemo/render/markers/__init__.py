"""How goals are drawn: one kind a file, listed in `table`."""
