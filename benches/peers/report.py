"""Markdown tables."""


def head(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def rounded(value: float) -> str:
    """Two digits, since the third is noise."""
    return f"{float(f'{value:.2g}'):,g}"


def ms(seconds: float) -> str:
    return f"{rounded(1000 * seconds)} ms"
