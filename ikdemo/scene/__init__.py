"""A rig with its pose, goals, settings and view."""
