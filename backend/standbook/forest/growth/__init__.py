"""How each stand would grow under each prescription, from a growth model or from yield tables."""
