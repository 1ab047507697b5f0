def print_table(title, heads, rows):
    """In Markdown, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {heads} |\n|{'---|' * (heads.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
