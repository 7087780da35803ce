"""What SQLite and PostgreSQL each need: engines, locks, signals and backups."""
