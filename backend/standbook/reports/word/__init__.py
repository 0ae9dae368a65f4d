"""A report as a Word file, for those who finish their documents in a registry's template."""
