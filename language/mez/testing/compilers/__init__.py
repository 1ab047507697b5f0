"""Finding the smallest programs that a student's compiler gets wrong.

processes  runs a command in a fresh folder, and ends all that it leaves
calling    gives a source to the compiler, and collects what it writes
contact    finds out how the compiler is called, and what is usual for it
trials     one program through both compilers, and the symptom if they differ
lab        many trials at once, and confirming one alone
shrinking  from a failing program to the smallest with its symptom
parting    where a listing's run leaves the source's, and the cause if it is plain
findings   the bugs so far: which are the same, and what to avoid
campaign   the whole run: probes, random programs, and each bug once
saving     findings as cases on disk
"""
