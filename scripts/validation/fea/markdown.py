"""The tables of docs/evidence/finite-elements.md."""


def print_row(*cells: str, header: bool = False) -> None:
    print(f"| {' | '.join(cells)} |" + ("\n" + "|---" * len(cells) + "|" if header else ""), flush=True)
