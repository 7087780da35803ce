"""Reading and measuring what is stored. Nothing here changes a plan."""
