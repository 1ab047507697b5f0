"""What is wrong with a program, and how that is shown."""
