"""What runs a method: the descent, assist, restarts, priorities, the rest pose and playback."""
