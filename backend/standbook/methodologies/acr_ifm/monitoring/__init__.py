"""A monitoring period (D2–D8 and G1)."""
