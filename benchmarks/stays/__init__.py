"""The model of stays: the command that makes its prior, and how well it covers unseen sessions."""
