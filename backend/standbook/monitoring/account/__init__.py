"""The running account, which turns any methodology's totals since the start into periods."""
