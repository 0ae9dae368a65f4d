"""The questions of each step."""
