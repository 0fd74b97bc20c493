"""What the methods share: the chain that they move, its bones and limits, and the records that `explain` draws."""
