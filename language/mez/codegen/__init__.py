"""From a checked program to a listing for its machine, or to C."""
