"""What the service asks of other servers: price feeds and webhooks."""
