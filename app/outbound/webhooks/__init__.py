"""Sending the feed to apps' servers."""
