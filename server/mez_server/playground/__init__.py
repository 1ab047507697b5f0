"""What the playground's workers serve: `editing` for its editor, `machine` for its machine view."""
