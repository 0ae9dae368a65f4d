"""Looking after an installation: serving it, backing it up and auditing it."""
