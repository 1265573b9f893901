"""Put to the user what is missing or in doubt."""
