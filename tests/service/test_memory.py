"""The memory of all requests in flight together."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ALLOWANCE_MIB = 1024


def test_a_burst_of_the_largest_bodies_stays_within_the_allowance(serve, http):
    service = serve("--max-memory-mib", str(ALLOWANCE_MIB), "--workers", "8", "--max-time-ms", "600000")
    edges = [{"source": node // 3, "target": node} for node in range(1, 150_000)]
    body = json.dumps({"edges": edges}).encode().ljust(32 << 20)

    def send(_):
        response = http.post(f"{service.url}/v1/layout/tree?method=tidy", content=body)
        return response.status_code, response.headers.get("retry-after")

    with ThreadPoolExecutor(40) as pool:
        assert set(pool.map(send, range(40))) == {(200, None), (503, "1")}
    peak_kib = int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{service.pid}/status").read_text())[1])
    assert peak_kib >> 10 <= ALLOWANCE_MIB
    assert send(0) == (200, None)
