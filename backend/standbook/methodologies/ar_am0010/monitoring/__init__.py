"""A monitoring period: equations M1–M14."""
