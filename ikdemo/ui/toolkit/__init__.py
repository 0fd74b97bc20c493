"""Dear ImGui in our window: its context, input, renderer, fonts, theme and controls."""
