"""Each graph layout engine as a function from a request to a timed drawing."""

import ctypes
import ctypes.util
import json
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from inputs import Request
from service import Service, encode

POINTS_PER_INCH = 72


@dataclass
class Drawing:
    seconds: float
    boxes: list[list[float]]
    routes: list[list[list[float]]]
    stats: dict[str, Any] = field(default_factory=dict)


Engine = Callable[[Request], Drawing]


def measure(engine: Engine, requests: list[Request]) -> list[Drawing]:
    """One pass warms the engine up. Each time is then the median of three."""
    return measure_in_turns([engine], requests, 3)[0]


def measure_in_turns(engines: list[Engine], requests: list[Request], passes: int) -> list[list[Drawing]]:
    """For close races. The engines take turns, so that the machine's slow moments hit all alike."""
    turns = [[list(map(engine, requests)) for engine in engines] for _ in range(1 + passes)][1:]
    return [
        [replace(runs[0], seconds=statistics.median(run.seconds for run in runs)) for runs in zip(*own)]
        for own in zip(*turns)
    ]


def haichi(service: Service, target: str) -> Engine:
    def lay_out(request: Request) -> Drawing:
        seconds, answer = service.post(target, encode(request))
        drawing = json.loads(answer)
        boxes = [[node.get(key, 0) for key in ["x", "y", "width", "height"]] for node in drawing["nodes"]]
        return Drawing(seconds, boxes, [edge["points"] for edge in drawing["edges"]], drawing["stats"])

    return lay_out


@contextmanager
def program(*command: str) -> Iterator[Engine]:
    """A peer that takes a line of JSON, times itself and answers with a line."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def lay_out(request: Request) -> Drawing:
            assert process.stdin and process.stdout
            process.stdin.write(encode(request) + b"\n")
            process.stdin.flush()
            return Drawing(**json.loads(process.stdout.readline()))

        yield lay_out


def dot(engine: str = "dot", settings: str = "") -> Engine:
    """Times `gvLayout` alone, in this process. The geometry comes from the command."""
    library = ctypes.CDLL(ctypes.util.find_library("gvc"))
    library.gvContext.restype = library.agmemread.restype = ctypes.c_void_p
    context = ctypes.c_void_p(library.gvContext())

    def lay_out(request: Request) -> Drawing:
        text = as_dot(request, f"layout={engine} {settings}")
        graph, start = ctypes.c_void_p(library.agmemread(text)), time.perf_counter()
        if library.gvLayout(context, graph, engine.encode()) != 0:
            raise RuntimeError(f"{engine} failed")
        seconds = time.perf_counter() - start
        library.gvFreeLayout(context, graph)
        library.agclose(graph)
        rows = [line.split() for line in subprocess.check_output(["dot", "-Tplain"], input=text).splitlines()]
        centred = [np.array(row[2:6], float) * POINTS_PER_INCH for row in rows if row[0] == b"node"]
        splines = {(int(row[1]), int(row[2])): row[4 : 4 + 2 * int(row[3])] for row in rows if row[0] == b"edge"}
        routes = [flatten(splines[edge["source"], edge["target"]]) for edge in request["edges"]]
        return Drawing(seconds, [[x - w / 2, y - h / 2, w, h] for x, y, w, h in centred], routes)

    return lay_out


def as_dot(request: Request, settings: str) -> bytes:
    lines = [
        settings,
        f"nodesep={20 / POINTS_PER_INCH} ranksep={40 / POINTS_PER_INCH}",
        'node [shape=box fixedsize=true label=""]',
    ]
    for node in request["nodes"]:
        lines.append(
            f"{node['id']} [width={node['width'] / POINTS_PER_INCH} height={node['height'] / POINTS_PER_INCH}]"
        )
    lines += [f"{edge['source']} -> {edge['target']}" for edge in request["edges"]]
    return "\n".join(["digraph {", *lines, "}"]).encode()


def flatten(numbers: list[bytes]) -> list[list[float]]:
    controls, t = np.array(numbers, float).reshape(-1, 2) * POINTS_PER_INCH, np.linspace(0, 1, 12)
    weights = np.column_stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return [point for at in range(0, len(controls) - 1, 3) for point in (weights @ controls[at : at + 4]).tolist()]
