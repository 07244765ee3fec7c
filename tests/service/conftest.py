"""Starts the real binary on loopback, and stops whatever a test has started."""

import os
import re
import socket
import subprocess
import time
from pathlib import Path

import httpx
import pytest

PROJECT = Path(__file__).parents[2]
BINARY = os.environ.get("HAICHI_BINARY", PROJECT / "target/debug/haichi")


def wait_until(condition):
    """Returns the condition's first true value. The limit only keeps a broken service from hanging the tests."""
    for _ in range(1200):
        try:
            if value := condition():
                return value
        except httpx.TransportError:
            pass
        time.sleep(0.05)
    pytest.fail("the condition never held")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture
def http():
    with httpx.Client(timeout=120, trust_env=False, limits=httpx.Limits(max_connections=None)) as client:
        yield client


@pytest.fixture
def spawn(tmp_path):
    processes = []

    def start(*command, **variables):
        log = tmp_path / f"{len(processes)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(command, env=os.environ | variables, stdout=output, stderr=output)
        process.log = log
        processes.append(process)
        return process

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def serve(spawn):
    def start(*flags, listen="127.0.0.1:0", **variables):
        process = spawn(BINARY, "--listen", listen, *flags, **variables)
        process.url = wait_until(lambda: re.search(r'http://[^"\s]+(?=["\s])', process.log.read_text()))[0]
        return process

    return start
