"""What the checker asks of each statement. No rule knows which language it is checking."""
