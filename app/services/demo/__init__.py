"""The made-up depot of `serve --demo`."""
