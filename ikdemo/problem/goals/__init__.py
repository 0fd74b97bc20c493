"""The kinds of goal, one a file. `goal.py` says what each supplies, and `table.py` lists them."""
