"""What was meant by code that the rules cannot read."""
