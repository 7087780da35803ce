"""The methods that give each booking a hold."""
