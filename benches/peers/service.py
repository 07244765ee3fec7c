"""haichi, as a service on a loopback port."""

import json
import os
import re
import socket
import subprocess
import time
from http.client import HTTPConnection
from pathlib import Path
from typing import Self

from inputs import Request


def encode(request: Request) -> bytes:
    return json.dumps(request, separators=(",", ":")).encode()


class Service:
    def __init__(self, *flags: str, is_on_one_core: bool = False) -> None:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.address = f"127.0.0.1:{listener.getsockname()[1]}"
        command = ["haichi", "--listen", self.address, "--client-timeout-ms", "600000", *flags]
        if is_on_one_core:
            command = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0))), *command]
        # It logs each request, as it does by default.
        self.process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        self.connection = HTTPConnection(self.address, timeout=120)

    def __enter__(self) -> Self:
        for _ in range(100):
            if subprocess.call(["haichi", "health", "--listen", self.address], stderr=subprocess.DEVNULL) == 0:
                return self
            time.sleep(0.05)
        self.process.kill()
        raise RuntimeError("haichi did not start")

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def post(self, target: str, body: bytes) -> tuple[float, bytes]:
        """The seconds of the whole round trip, and the answer."""
        start = time.perf_counter()
        self.connection.request("POST", f"/v1/layout/{target}", body)
        response = self.connection.getresponse()
        answer = response.read()
        if response.status != 200:
            raise RuntimeError(answer.decode())
        return time.perf_counter() - start, answer

    def status(self, target: str, body: bytes) -> int:
        """Uses a connection of its own, so that many can run at once."""
        connection = HTTPConnection(self.address, timeout=120)
        connection.request("POST", f"/v1/layout/{target}", body, {"Connection": "close"})
        response = connection.getresponse()
        while response.read(1 << 20):
            pass
        return response.status

    def peak_mib(self) -> int:
        return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[0]) >> 10
