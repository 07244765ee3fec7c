"""Writes graphviz-colors.txt: the colours that Graphviz knows by name, and that are not CSS's.

It needs Graphviz, and asks it for each value. The names are those of X11's rgb.txt, and of the ColorBrewer schemes
by Cynthia Brewer, Mark Harrower and the Pennsylvania State University (Apache License 2.0).
"""

import json
import re
import subprocess
from pathlib import Path

SCHEMES = """accent blues brbg bugn bupu dark2 gnbu greens greys oranges orrd paired pastel1 pastel2 piyg prgn pubu pubugn
puor purd purples rdbu rdgy rdpu rdylbu rdylgn reds set1 set2 set3 spectral ylgn ylgnbu ylorbr ylorrd"""
UNLIKE_CSS = ["gray", "grey", "green", "maroon", "purple", "lightgoldenrod", "lightslateblue", "navyblue", "violetred"]


def values(names: list[str]) -> dict[str, str]:
    """Each name's hexadecimal digits, if Graphviz knows it."""
    nodes = "".join(f'"{name}" [color="{name}"];' for name in names)
    run = subprocess.run(["dot", "-Tjson"], input=f"graph {{{nodes}}}", capture_output=True, text=True, check=True)
    unknown = set(re.findall(r"Warning: (\S+) is not a known color", run.stderr))
    drawn = {node["name"]: node["_draw_"][0]["color"][1:7] for node in json.loads(run.stdout)["objects"]}
    return {name: value for name, value in drawn.items() if name not in unknown}


def main() -> None:
    lines = ["# Written by list_colors.py. A name of X11 and its colour, or a scheme of ColorBrewer and its colours."]
    words = Path("/usr/share/X11/rgb.txt").read_text().lower().split()
    numbered = {word for word in words if re.fullmatch(r"[a-z]+\d+", word)}
    lines += [f"{name} {value}" for name, value in values(sorted(numbered | set(UNLIKE_CSS))).items()]
    sized = [(f"/{scheme}{size}", size) for scheme in SCHEMES.split() for size in range(3, 13)]
    known = values([f"{scheme}/{number}" for scheme, size in sized for number in range(1, size + 1)])
    for scheme, size in sized:
        if f"{scheme}/{size}" in known:
            lines.append(" ".join([scheme, *(known[f"{scheme}/{number}"] for number in range(1, size + 1))]))
    Path(__file__).with_name("graphviz-colors.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
