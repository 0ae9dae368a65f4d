"""Output of the Forest Vegetation Simulator: its SQLite database, or its tables as CSV or xlsx."""
