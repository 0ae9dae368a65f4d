"""Harvest scheduling: the linear programme, its solver, and the proof that a stored solution is the best."""
