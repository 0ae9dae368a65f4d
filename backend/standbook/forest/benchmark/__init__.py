"""A performance benchmark: plots seen by satellite, the controls matched to them, and the trends of both."""
