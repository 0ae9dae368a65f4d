"""A first estimate for planting, from land and a species."""
