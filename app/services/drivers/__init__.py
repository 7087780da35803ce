"""What a driver can do with no key. Each reply is built field by field, and holds no cost."""
