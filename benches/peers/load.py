"""The service under many requests, large ones, and both. All traffic stays on loopback."""

import json
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import inputs
from inputs import Request
from report import head, ms, rounded, row
from service import Service, encode

EXAMPLES = Path(__file__).parents[2] / "examples"
WRK_SECONDS = 5
WRK_SCRIPT = """
wrk.method = "POST"
wrk.body = io.open("%s"):read("*a")
function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  print(summary.requests / summary.duration * 1e6, latency:percentile(50) / 1e6, latency:percentile(99) / 1e6, failed)
end
"""


def wrk(service: Service, name: str, target: str, body: bytes) -> None:
    with tempfile.TemporaryDirectory() as folder:
        request, script = Path(folder, "request"), Path(folder, "post.lua")
        request.write_bytes(body)
        script.write_text(WRK_SCRIPT % request)
        flags = ["--threads=1", "--connections=8", f"--duration={WRK_SECONDS}", f"--script={script}"]
        printed = subprocess.check_output(["wrk", *flags, f"http://{service.address}/v1/layout/{target}"])
    rate, median, p99, failed = map(float, printed.splitlines()[-1].split())
    row(name, rounded(rate), ms(median), ms(p99), int(failed))


def throughput() -> None:
    head("Request", "Per second", "Median", "p99", "Failed")
    flow, large = (EXAMPLES / "flow.json").read_bytes(), encode(inputs.seeded_graph(100, 40, 0.5))
    with Service("--workers", "2") as service:
        for problem in ["tree", "hierarchy", "flow", "grid", "labels"]:
            wrk(service, f"`examples/{problem}.json`", problem, (EXAMPLES / f"{problem}.json").read_bytes())
        wrk(service, "`examples/flow.json` as SVG", "flow?format=svg", flow)
        wrk(service, "tree, 1,000 nodes", "tree", encode(inputs.syntax_trees(1000)[0]))
        wrk(service, "flow, 100 nodes", "flow", large)
        with ThreadPoolExecutor(2) as pool:
            for _ in range(2):
                pool.submit(service.status, f"flow?effort=best&timeBudgetMs={1000 * WRK_SECONDS + 1500}", large)
            wrk(service, "`examples/flow.json`, both workers in long searches", "flow", flow)
    with Service(is_on_one_core=True) as service:
        wrk(service, "flow, 100 nodes, on one core", "flow", large)


def of_size(problem: str, size: int) -> Request:
    match problem:
        case "tree":
            return inputs.seeded_graph(size, size, 0)
        case "hierarchy":
            return inputs.seeded_graph(size, size, 0.02)
        case "flow":
            return inputs.seeded_graph(size, 40, 0.5)
        case "grid":
            return {"nodes": inputs.points(size, 20 * size**0.5), "options": {"cell": 10}}
        case _:
            return {"sites": inputs.points(size, 25 * size)}


def scale() -> None:
    head("Problem", "Size", "Time", "Memory", "Time at ten times the size", "Memory")
    for problem, size in [("tree", 20_000), ("hierarchy", 5000), ("flow", 2000), ("grid", 20_000), ("labels", 100)]:
        cells = []
        for body in [encode(of_size(problem, size * times)) for times in [1, 10]]:
            with Service() as service:
                runs = [service.post(problem, body) for _ in range(5)]
                cut = ", out of budget" if json.loads(runs[0][1])["stats"]["budgetExhausted"] else ""
                cells += [ms(statistics.median(seconds for seconds, _ in runs)) + cut, f"{service.peak_mib()} MiB"]
        row(problem, f"{size:,}", *cells)


def burst() -> None:
    head("`--max-memory-mib`", "Requests at once", "Drawn", "503", "422", "Peak memory")
    sizes = {"tree": 250_000, "hierarchy": 100_000, "flow": 40_000, "grid": 500_000}
    bodies = [(problem, encode(of_size(problem, size)).ljust(32 << 20)) for problem, size in sizes.items()] * 8
    for allowance in [1024, 2048, 4096]:
        with Service("--max-memory-mib", str(allowance)) as service, ThreadPoolExecutor(len(bodies)) as pool:
            statuses = list(pool.map(service.status, *zip(*bodies)))
            row(allowance, len(bodies), *map(statuses.count, [200, 503, 422]), f"{service.peak_mib()} MiB")
