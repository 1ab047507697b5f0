"""Course languages: from a `mez.toml`, which holds a handout's BNF, to a plain `Definition`."""

FILE_NAME = "mez.toml"
