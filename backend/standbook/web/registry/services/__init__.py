"""What staff, developers and holders do, as actions that pages and the API both call."""
