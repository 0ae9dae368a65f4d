"""The form that a methodology's declaration turns into."""
