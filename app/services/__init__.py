"""What users do, one transaction each."""
