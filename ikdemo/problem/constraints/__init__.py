"""What a rig must keep clear of, one kind a file: obstacles, and itself. Each gives inequalities on the step."""
