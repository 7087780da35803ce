"""A depot of four chargers, with public sessions, prices and lateness. See docs/evidence.md."""
