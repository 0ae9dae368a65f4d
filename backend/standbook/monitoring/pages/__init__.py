"""The questions of the field steps."""
