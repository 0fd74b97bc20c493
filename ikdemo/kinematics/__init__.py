"""Rigs, joints, limits, goals, forward kinematics and the Jacobian."""
