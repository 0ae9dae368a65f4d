"""The scripts that make the defaults' parameters from published data."""
