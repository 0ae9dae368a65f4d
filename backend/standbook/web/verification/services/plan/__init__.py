"""The registered plan, and how a later submission departs from it."""
