"""Quality and time beside the peers."""

import json
import math
import tempfile
import time
from statistics import geometric_mean

import highspy
import inputs
import numpy as np
import shapely
from engines import Drawing, dot, haichi, measure, measure_in_turns, program
from report import head, ms, row
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist
from service import Service, encode

SOLVER_SECONDS = 20


def crossings(drawing: Drawing) -> int:
    """Places outside the boxes where two edges meet, by one rule for all engines. A trunk to a shared end is none."""
    lines = np.array([shapely.LineString(route) for route in drawing.routes])
    boxes = shapely.union_all([shapely.box(x - 1, y - 1, x + w + 1, y + h + 1) for x, y, w, h in drawing.boxes])
    shapely.prepare(boxes)
    first, second = shapely.STRtree(lines).query(lines, predicate="intersects")
    first, second = first[first < second], second[first < second]
    shared = shapely.intersection(lines[first], lines[second])
    meetings, pairs = shapely.get_parts(shared, return_index=True)
    ends = np.array([[route[0], route[-1]] for route in drawing.routes])
    shares_end = (ends[first] == ends[second]).all(axis=2).any(axis=1)
    is_trunk = shares_end[pairs] & (shapely.length(meetings) > 0)
    return int(np.count_nonzero(~shapely.contains(boxes, meetings) & ~is_trunk))


def extent(drawing: Drawing) -> tuple[float, float]:
    corners = [corner for x, y, w, h in drawing.boxes for corner in ([x, y], [x + w, y + h])]
    width, height = np.ptp(corners + [point for route in drawing.routes for point in route], axis=0)
    return width, height


def mean_time(drawings: list[Drawing]) -> str:
    return ms(geometric_mean(drawing.seconds for drawing in drawings))


def flow() -> None:
    with (
        Service() as service,
        program("node", "peers.js", "dagre") as dagre,
        program("node", "peers.js", "elkjs") as elkjs,
        program("dagre-port") as port,
    ):
        engines = {
            "haichi, curved": haichi(service, "flow?edgeStyle=curved"),
            "haichi, curved, `fast`": haichi(service, "flow?edgeStyle=curved&effort=fast"),
            "haichi, orthogonal": haichi(service, "flow"),
            "dot": dot(),
            "elkjs, orthogonal": elkjs,
            "dagre": dagre,
            "dagre in Rust": port,
        }
        for name, requests in [("control-flow", inputs.control_flows()), ("import", inputs.import_graphs())]:
            drawings = {engine: measure(engines[engine], requests) for engine in engines}
            counts = {engine: list(map(crossings, drawings[engine])) for engine in engines}
            best = np.min([counts[engine] for engine in engines if not engine.startswith("haichi")], axis=0)
            areas = {engine: geometric_mean(math.prod(extent(one)) for one in drawings[engine]) for engine in engines}
            sizes = [len(request["nodes"]) for request in requests]
            title = f"{len(sizes)} {name} graphs, {min(sizes)} to {max(sizes)} nodes"
            head(title, "Crossings", "Graphs with more than the best peer", "Area", "Time")
            for engine in engines:
                losses, area = sum(counts[engine] > best), areas[engine] / areas["dot"]
                row(engine, f"{sum(counts[engine]):,}", losses, f"{area:.2f}", mean_time(drawings[engine]))


def structure() -> None:
    head("Graphs", "Engine", "Crossings", "Bends", "Area", "Time")
    with Service() as service, program("node", "peers.js", "elkjs") as elkjs:
        graphs = inputs.control_flows()[::3] + inputs.import_graphs()
        for name, change in [("ports", inputs.with_ports), ("groups", inputs.with_groups)]:
            requests = list(map(change, graphs))
            drawings = {"haichi": measure(haichi(service, "flow"), requests), "elkjs": measure(elkjs, requests)}
            areas = {engine: geometric_mean(math.prod(extent(one)) for one in own) for engine, own in drawings.items()}
            for engine, own in drawings.items():
                bends = sum(len(route) - 2 for drawing in own for route in drawing.routes)
                figures = [f"{sum(map(crossings, own)):,}", f"{bends:,}", f"{areas[engine] / areas['elkjs']:.2f}"]
                row(f"{len(requests)} with {name}", engine, *figures, mean_time(own))


def stress(request: inputs.Request, drawing: Drawing) -> float:
    """Over the pairs that a path joins, at the scale that suits the drawing best."""
    joined = np.zeros((len(request["nodes"]),) * 2)
    for edge in request["edges"]:
        joined[edge["source"], edge["target"]] = 1
    wished = shortest_path(joined, directed=False, unweighted=True)
    centres = [[x + w / 2, y + h / 2] for x, y, w, h in drawing.boxes]
    counted = np.isfinite(wished) & (wished > 0)
    ratios = cdist(centres, centres)[counted] / wished[counted]
    return float(1 - ratios.mean() ** 2 / (ratios**2).mean())


def edges_behind_nodes(request: inputs.Request, drawing: Drawing) -> int:
    """Pairs of an edge and a node that it enters, other than its own."""
    boxes = [shapely.box(x + 1, y + 1, x + w - 1, y + h - 1) for x, y, w, h in drawing.boxes]
    lines = [shapely.LineString(route) for route in drawing.routes]
    ends = [(edge["source"], edge["target"]) for edge in request["edges"]]
    return sum(node not in ends[edge] for edge, node in shapely.STRtree(boxes).query(lines, "intersects").T)


def networks() -> None:
    head("Graphs", "Engine", "Stress", "Edges behind nodes", "Crossings", "Area", "Time")
    with Service() as service:
        engines = {"haichi": haichi(service, "network"), "neato": dot("neato", 'overlap=prism sep="+10"')}
        for name, requests in [
            ("control-flow graphs", inputs.control_flows()),
            ("import graphs", inputs.import_graphs()),
            ("syntax trees of 300 nodes", inputs.syntax_trees(300)),
        ]:
            drawings = {engine: measure(engines[engine], requests) for engine in engines}
            areas = {engine: geometric_mean(math.prod(extent(one)) for one in own) for engine, own in drawings.items()}
            for engine, own in drawings.items():
                figures = [
                    f"{geometric_mean(map(stress, requests, own)):.4f}",
                    f"{sum(map(edges_behind_nodes, requests, own)):,}",
                    f"{sum(map(crossings, own)):,}",
                    f"{areas[engine] / areas['neato']:.2f}",
                ]
                row(f"{len(requests)} {name}", engine, *figures, mean_time(own))


def updates() -> None:
    """Each graph gets a new leaf at its middle node."""
    requests = inputs.control_flows() + inputs.import_graphs()
    with Service() as service:
        engine = haichi(service, "flow")
        before = [json.loads(service.post("flow", encode(request))[1]) for request in requests]
        edited = []
        for request in requests:
            count = len(request["nodes"])
            leaf, edge = {"id": count, "width": 80, "height": 36}, {"source": count // 2, "target": count}
            edited.append({"nodes": [*request["nodes"], leaf], "edges": [*request["edges"], edge]})
        head(f"{len(requests)} graphs with a new leaf", "Crossings", "Mean movement", "Time")
        held = [{**request, "previous": answer} for request, answer in zip(edited, before)]

        def afresh(request: inputs.Request) -> Drawing:
            return engine({"nodes": request["nodes"], "edges": request["edges"]})

        for name, drawings in zip(["Afresh", "With `previous`"], measure_in_turns([afresh, engine], held, 11)):
            movements = []
            for drawing, answer in zip(drawings, before):
                moves = np.array(drawing.boxes)[:-1, :2] - [[node["x"], node["y"]] for node in answer["nodes"]]
                movements.append(np.hypot(*(moves - np.median(moves, axis=0)).T).mean())
            row(name, f"{sum(map(crossings, drawings)):,}", f"{np.mean(movements):.0f}", mean_time(drawings))


def route() -> None:
    """The nodes are where dot puts them, each then pushed aside a little, as if someone had dragged it."""
    requests, place, random = [], dot(), np.random.default_rng(1)
    for request in inputs.control_flows()[::3] + inputs.import_graphs():
        if len(request["edges"]) <= 150:
            corners = np.array(place(request).boxes)[:, :2] * 1.5 + random.uniform(0, 20, (len(request["nodes"]), 2))
            nodes = [{**node, "x": round(x), "y": round(y)} for node, (x, y) in zip(request["nodes"], corners.tolist())]
            requests.append({**request, "nodes": nodes})
    with (
        Service() as service,
        program("node", "peers.js", "avoid") as quick,
        program("node", "peers.js", "avoidCrossings") as careful,
    ):
        router = haichi(service, "route")
        drawings = {
            "haichi": measure(router, requests),
            "haichi, `timeBudgetMs` 0": measure(haichi(service, "route?timeBudgetMs=0"), requests),
            "haichi, after one drag": measure(router, [dragged(service, request) for request in requests]),
            "libavoid": measure(quick, requests),
            "libavoid, minding crossings": list(map(careful, requests)),
        }
    sizes = [len(request["edges"]) for request in requests]
    head(f"{len(sizes)} graphs, {min(sizes)} to {max(sizes)} edges", "Crossings", "Bends", "Length", "Time")
    for engine, own in drawings.items():
        routes = [points for drawing in own for points in drawing.routes]
        bends, length = sum(len(points) - 2 for points in routes), sum(shapely.LineString(one).length for one in routes)
        row(engine, f"{sum(map(crossings, own)):,}", f"{bends:,}", f"{length:,.0f}", mean_time(own))


def dragged(service: Service, request: inputs.Request) -> inputs.Request:
    """The request with its middle node moved, and its answer as `previous`."""
    nodes, middle = list(request["nodes"]), len(request["nodes"]) // 2
    nodes[middle] = {**nodes[middle], "x": nodes[middle]["x"] + 7, "y": nodes[middle]["y"] + 5}
    return {**request, "nodes": nodes, "previous": json.loads(service.post("route", encode(request))[1])}


def highs(model: bytes) -> tuple[float, int | None]:
    """The seconds, and the least breadth if it was proved."""
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": float(SOLVER_SECONDS), "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    with tempfile.NamedTemporaryFile(suffix=".lp", buffering=0) as file:
        file.write(model)
        solver.readModel(file.name)
    start = time.perf_counter()
    solver.run()
    is_proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return time.perf_counter() - start, round(solver.getObjectiveValue()) if is_proved else None


def tree() -> None:
    head("Nodes", "d3-flextree", "`tidy`", "`auto`", "`exact`", "Proved", "HiGHS", "Proved")
    with Service() as service, program("node", "peers.js", "flextree") as flextree:
        for size in [100, 300, 1000, 3000]:
            requests = inputs.syntax_trees(size)
            targets = [
                f"tree?method={method}&timeBudgetMs={1000 * SOLVER_SECONDS}" for method in ["tidy", "auto", "exact"]
            ]
            theirs, *ours = measure_in_turns([flextree, *[haichi(service, target) for target in targets]], requests, 41)
            widths = [geometric_mean(extent(one)[0] for one in drawings) for drawings in [theirs, *ours]]
            solved = [highs(service.post("tree?format=lp", encode(request))[1]) for request in requests]
            for exact, (_, least) in zip(ours[-1], solved):
                assert least is None or exact.stats["lowerBound"] <= least <= exact.stats["breadth"]
            row(
                f"{size:,}",
                mean_time(theirs),
                *[f"{width / widths[0]:.3f} in {mean_time(drawings)}" for width, drawings in zip(widths[1:], ours)],
                sum(drawing.stats["optimal"] for drawing in ours[-1]),
                ms(geometric_mean(seconds for seconds, _ in solved)),
                sum(least is not None for _, least in solved),
            )


def grid() -> None:
    head("Points", "Board", "`nearest`", "SciPy")
    with Service() as service:
        for size, fill in [(100, 0.5), (1000, 0.5), (4000, 0.5), (1024, 1.0), (4096, 1.0)]:
            side = math.ceil(math.sqrt(size / fill))
            request = {"nodes": inputs.points(size, 10 * (side - 1))}
            target = f"grid?method=nearest&cell=10&gridSize={side}x{side}&timeBudgetMs=30000"
            [ours] = measure(haichi(service, target), [request])
            points = np.array([[node["x"], node["y"]] for node in request["nodes"]])
            costs = cdist(points, 10 * np.indices([side, side]).reshape(2, -1).T, "sqeuclidean")
            start = time.perf_counter()
            assignment = linear_sum_assignment(costs)
            seconds = time.perf_counter() - start
            assert math.isclose(((np.array(ours.boxes)[:, :2] - points) ** 2).sum(), costs[assignment].sum())
            row(f"{size:,}", f"{side} × {side}", ms(ours.seconds), ms(seconds))
