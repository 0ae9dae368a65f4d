"""Questions that several standards ask in the same way."""
