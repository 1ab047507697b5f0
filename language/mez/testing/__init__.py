"""Judging by behaviour: a program on its cases, and a student's compiler against ours."""
