"""The hash-chained log of decisions, and what keeps records from being changed."""
