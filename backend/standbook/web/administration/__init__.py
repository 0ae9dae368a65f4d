"""Setting up a site, joining and managing organisations, and one's own account."""
