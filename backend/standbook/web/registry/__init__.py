"""Approval, issuance, the ledger and the public registry."""
