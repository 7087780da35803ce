"""The tables that only one subject uses, each with its queries."""
