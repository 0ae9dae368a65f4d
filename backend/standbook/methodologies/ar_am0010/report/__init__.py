"""The project design document, whose tables and charts the wizard shows too."""
