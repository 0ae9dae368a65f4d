"""The questions. Their wording is Standbook's own."""
