"""The automatic checks on a case. One that fails blocks its approval."""
