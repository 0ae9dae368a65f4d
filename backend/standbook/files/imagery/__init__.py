"""A stocking index, from a table of plots or from GeoTIFFs."""
