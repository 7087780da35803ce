"""What the ledger writes about each change: its cause, and who made it."""
