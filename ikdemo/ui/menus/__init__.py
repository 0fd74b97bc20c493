"""The menu bar, its table of items, and the file chooser that some of them open."""
