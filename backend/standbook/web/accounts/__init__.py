"""Who someone is, which organisations they belong to, and what that allows."""
