"""The tool's tables, as figures."""
