"""What a broken statement may have been meant to be, and how likely each guess is."""
