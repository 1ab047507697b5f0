"""The one assembler. A machine adds only its table and the form of its lines."""
