"""Programs to try a compiler on, as trees that are alike for all languages.

tree        the nodes, and how to build and change them
notation    how one language writes each kind of node, from what the language says of itself
fitting     adds the brackets and blocks that a notation needs
writing     from a tree to text
traits      what a program uses, as counts that a bug's trigger can be matched against
specimen    a tree with its input, its text and its traits
kit         pieces of programs, made only of what works
features    what is tried, in order. `probes` and `combinations` have the programs for each
generation  random programs, with `values` for their expressions and `context` for what they share
reductions  the ways to make a program simpler
"""
