from standbook.web.registry.models.approval import Case, Claim, CommitmentPeriod, Listing, Override, PublicDocument
from standbook.web.registry.models.credits import (
    Batch,
    Entry,
    Issuance,
    Lapse,
    Retirement,
    Reversal,
    Status,
    Transaction,
    Transfer,
)

__all__ = [
    "Batch",
    "Case",
    "Claim",
    "CommitmentPeriod",
    "Entry",
    "Issuance",
    "Lapse",
    "Listing",
    "Override",
    "PublicDocument",
    "Retirement",
    "Reversal",
    "Status",
    "Transaction",
    "Transfer",
]
