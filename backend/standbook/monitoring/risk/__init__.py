"""Verra's AFOLU Non-Permanence Risk Tool, version 4.2, as a step that any methodology can take its buffer from."""
