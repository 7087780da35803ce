"""Messages to drivers: what is news, its words, the outbox and its limits."""
