"""Running or compiling a program in a child, which can be killed whatever it is doing."""
