"""The ex-ante estimate, and the conditions that a plan has to meet."""
