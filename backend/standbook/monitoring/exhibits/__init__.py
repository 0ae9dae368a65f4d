"""What the field steps work out to, for their pages and for monitoring reports."""
