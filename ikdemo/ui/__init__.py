"""The window, the mouse and keys, the console and the panels: pyglet."""
