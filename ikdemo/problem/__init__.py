"""What is asked: goals, stacked into the error e and the Jacobian J, and the bounds on a step."""
