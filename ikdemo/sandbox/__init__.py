"""The state that a user changes, and the commands that change it."""
