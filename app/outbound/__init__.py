"""Every call to another server: price feeds, webhooks, mail and texts."""
