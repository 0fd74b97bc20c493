"""Measuring solvers and rigs: comparisons, maps, manipulability and goal paths."""
