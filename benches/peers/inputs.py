"""Requests. Those for comparisons are real: they are read from the source of the pinned SciPy. The rest are seeded."""

import ast
import random
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import scipy

Request = dict[str, Any]
Pair = tuple[int, int]


def graph(names: Iterable[str], pairs: Iterable[Pair]) -> Request:
    """Boxes as wide as their names, without self-loops and parallel edges, which not every peer draws."""
    nodes = [{"id": place, "width": 20 + 8 * min(len(name), 20), "height": 30} for place, name in enumerate(names)]
    return {"nodes": nodes, "edges": [{"source": a, "target": b} for a, b in dict.fromkeys(pairs) if a != b]}


@cache
def modules() -> dict[str, ast.Module]:
    root = Path(scipy.__file__).parent
    paths = [path for path in sorted(root.rglob("*.py")) if "tests" not in path.parts]
    return {
        ".".join(path.relative_to(root.parent).with_suffix("").parts): ast.parse(path.read_bytes()) for path in paths
    }


def functions() -> Iterator[ast.FunctionDef]:
    return (node for module in modules().values() for node in ast.walk(module) if isinstance(node, ast.FunctionDef))


def control_flow(function: ast.FunctionDef) -> Request:
    """A node for each statement. Exceptions leave the function, so handlers are left out."""
    names: list[str] = ["entry", "exit"]
    pairs: list[Pair] = []

    def follow(body: list[ast.stmt], before: list[int], loop: int, breaks: list[int]) -> list[int]:
        for statement in body:
            node = len(names)
            names.append(ast.unparse(statement).split("\n")[0])
            pairs.extend((other, node) for other in before)
            before = []
            match statement:
                case ast.If():
                    before = follow(statement.body, [node], loop, breaks) + follow(
                        statement.orelse, [node], loop, breaks
                    )
                case ast.For() | ast.While():
                    pairs.extend([(end, node) for end in follow(statement.body, [node], node, before)])
                    before += follow(statement.orelse, [node], loop, breaks)
                case ast.With() | ast.Try():
                    before = follow(statement.body, [node], loop, breaks)
                case ast.Return() | ast.Raise():
                    pairs.append((node, 1))
                case ast.Continue():
                    pairs.append((node, loop))
                case ast.Break():
                    breaks.append(node)
                case _:
                    before = [node]
        return before

    pairs.extend([(end, 1) for end in follow(function.body, [0], 0, [])])
    return graph(names, pairs)


def control_flows() -> list[Request]:
    """The thirty functions with the most branches."""
    return sorted(map(control_flow, functions()), key=lambda one: len(one["nodes"]) - len(one["edges"]))[:30]


def import_graphs() -> list[Request]:
    """Which module imports which, within each subpackage that has twenty such imports."""

    def imported(name: str) -> Iterator[str]:
        for node in ast.walk(modules()[name]):
            if isinstance(node, ast.ImportFrom):
                base = (name.split(".")[: -node.level] if node.level else []) + ([node.module] if node.module else [])
                for path in [base, *([*base, alias.name] for alias in node.names)]:
                    yield ".".join(path)

    graphs = []
    for package in sorted({name.split(".")[1] for name in modules()}):
        own = [name for name in modules() if name.startswith(f"scipy.{package}.")]
        imports = [(name, other) for name in own for other in imported(name) if other in own]
        names = sorted({name for pair in imports for name in pair})
        graphs.append(
            graph([name.split(".")[-1] for name in names], [(names.index(a), names.index(b)) for a, b in imports])
        )
    return [one for one in graphs if len(one["edges"]) >= 20]


def with_ports(request: Request) -> Request:
    """Each end of an edge has a fixed port of its own, on the bottom or the top, in the order of the edges."""
    nodes = [{**node, "ports": []} for node in request["nodes"]]
    edges = []
    for place, edge in enumerate(request["edges"]):
        edges.append({**edge, "sourcePort": f"out {place}", "targetPort": f"in {place}"})
        nodes[edge["source"]]["ports"].append({"id": f"out {place}", "side": "bottom", "y": 30})
        nodes[edge["target"]]["ports"].append({"id": f"in {place}", "side": "top", "y": 0})
    for node in nodes:
        sides = [[port for port in node["ports"] if port["side"] == side] for side in ["top", "bottom"]]
        node["width"] = max(node["width"], *(10 * len(ports) + 10 for ports in sides))
        for ports in sides:
            for place, port in enumerate(ports):
                port["x"] = node["width"] // 2 + 10 * place - 5 * (len(ports) - 1)
    return {"nodes": nodes, "edges": edges}


def with_groups(request: Request) -> Request:
    """Of every twelve nodes in turn, which are statements or modules that stand together, eight are a group."""
    nodes = [
        {**node, "parentId": f"group {place // 12}"} if place % 12 >= 4 else node
        for place, node in enumerate(request["nodes"])
    ]
    groups = dict.fromkeys(node["parentId"] for node in nodes if "parentId" in node)
    return {**request, "nodes": nodes, "groups": [{"id": group} for group in groups]}


def syntax_tree(root: ast.AST) -> Request:
    nodes, pairs = [root], []
    for parent, node in enumerate(nodes):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr_context):
                pairs.append((parent, len(nodes)))
                nodes.append(child)
    return graph([getattr(node, "id", type(node).__name__) for node in nodes], pairs)


@cache
def all_syntax_trees() -> list[Request]:
    return [syntax_tree(root) for root in [*functions(), *modules().values()]]


def syntax_trees(size: int) -> list[Request]:
    """The five functions or modules nearest to this many nodes."""
    return sorted(all_syntax_trees(), key=lambda tree: abs(len(tree["nodes"]) - size))[:5]


def seeded_graph(size: int, reach: int, further_parents: float) -> Request:
    """Each node has a parent among the `reach` before it, and that share of them a second one."""
    dice = random.Random(size)
    children = [node for node in range(1, size) for _ in range(1 + (dice.random() < further_parents))]
    pairs = [(dice.randrange(max(0, node - reach), node), node) for node in children]
    return graph(["x" * dice.randint(3, 15) for _ in range(size)], pairs)


def points(size: int, side: float) -> list[dict[str, float]]:
    """In a square, half of them spread and half in four crowds."""
    dice = random.Random(size)
    centres = [[dice.uniform(0.25, 0.75) for _ in "xy"] for _ in range(4)]

    def near(centre: float, place: int) -> float:
        return round(side * (dice.random() if place % 8 < 4 else dice.triangular(centre - 0.2, centre + 0.2)), 2)

    return [
        {"id": place} | {axis: near(at, place) for axis, at in zip("xy", centres[place % 4])} for place in range(size)
    ]
