"""Lives a depot's days with no database, to see what it would gain."""
