"""From the bytes of a CSV or XLSX file to columns of known fields."""
