"""Measurements of speed, memory and success. docs/performance.md holds the figures."""
