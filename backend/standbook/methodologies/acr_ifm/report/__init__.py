"""The GHG plan and its public summary, whose tables and charts the wizard shows too."""
