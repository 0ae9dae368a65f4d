"""Every step of a review, as actions that pages and the API both call."""
