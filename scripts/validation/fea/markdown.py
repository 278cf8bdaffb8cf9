"""The tables of docs/finite-elements.md."""


def print_row(*cells: str, header: bool = False) -> None:
    print(f"| {' | '.join(cells)} |" + ("\n" + "|---" * len(cells) + "|" if header else ""), flush=True)
