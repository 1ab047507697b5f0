"""Running a program in a child process, which can be killed whatever it is doing."""
