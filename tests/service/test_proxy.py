"""docker/haproxy.cfg as it is shipped, with the real HAProxy and replicas set up as in docker/compose.yaml."""

import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

import httpx
import pytest
import yaml
from conftest import PROJECT, free_port, wait_until
from dnslib.server import DNSLogger, DNSServer
from dnslib.zoneresolver import ZoneResolver

HOSTS = ["127.0.0.2", "127.0.0.3"]
SMALL = (PROJECT / "examples/flow.json").read_bytes()


def search(budget_ms, padding=0):
    """A request that keeps a worker for its whole budget."""
    edges = [{"source": node * node % 97, "target": node * 31 % 89} for node in range(300)]
    return json.dumps({"edges": edges, "options": {"effort": "best", "timeBudgetMs": budget_ms}}) + " " * padding


def metric(http, replica, name):
    lines = http.get(f"{replica.url}/metrics").text.splitlines()
    return sum(float(line.split()[-1]) for line in lines if line.startswith(f"haichi_{name}"))


@pytest.fixture
def cluster(spawn, serve, http):
    port, listen = free_port(), f"127.0.0.1:{free_port()}"
    environment = yaml.safe_load((PROJECT / "docker/compose.yaml").read_text())["services"]["haichi"]["environment"]

    def start(host):
        return serve("--max-time-ms", "600000", listen=f"{host}:{port}", **environment)

    replicas = [start(host) for host in HOSTS]
    zone = ZoneResolver("\n".join(f"haichi. 1 IN A {host}" for host in HOSTS))
    dns = DNSServer(zone, address="127.0.0.1", port=0, logger=DNSLogger(logf=lambda _: None))
    dns.start_thread()
    addresses = {"PROXY_DNS": f"127.0.0.1:{dns.server.server_address[1]}", "PROXY_REPLICAS": f"haichi:{port}"}
    spawn("haproxy", "-db", "-f", PROJECT / "docker/haproxy.cfg", PROXY_LISTEN=listen, **addresses)
    url = f"http://{listen}/v1/layout/flow"
    wait_until(lambda: http.post(url, content=SMALL) and all(metric(http, one, "requests_total") for one in replicas))
    yield url, replicas, start
    dns.stop()


class Load:
    """A client for each body, which sends it again and again, for a minute at most."""

    def __init__(self, http, url, bodies):
        self.statuses, self.is_over, self.pool = [], threading.Event(), ThreadPoolExecutor(len(bodies))
        self.clients = [self.pool.submit(self.send, http, url, body) for body in bodies]

    def send(self, http, url, body):
        end = time.monotonic() + 60
        while not self.is_over.is_set() and time.monotonic() < end:
            self.statuses.append(http.post(url, content=body).status_code)

    def go_on(self):
        enough = len(self.statuses) + 100
        wait_until(lambda: len(self.statuses) >= enough)

    def __enter__(self):
        self.go_on()
        return self

    def __exit__(self, *_):
        self.is_over.set()
        for client in self.clients:
            client.result()


def test_stopping_one_replica_and_killing_another_loses_no_request(cluster, http):
    url, (first, second), start = cluster
    with Load(http, url, [SMALL] * 3 + [search(300), search(300), search(300, padding=500_000)]) as load:
        first.terminate()
        assert first.wait(60) == 0
        load.go_on()
        again = start(HOSTS[0])
        wait_until(lambda: metric(http, again, "requests_total"))
        wait_until(lambda: metric(http, second, "busy_workers"))
        second.kill()
        load.go_on()
    assert set(load.statuses) == {200}


def test_stopping_a_replica_loses_no_request_that_is_too_large_to_repeat(cluster, http):
    url, (first, _), _ = cluster
    with Load(http, url, [SMALL] + [search(100, padding=3 << 20)] * 3) as load:
        first.terminate()
        assert first.wait(60) == 0
        load.go_on()
    assert set(load.statuses) == {200}


def test_hanging_up_on_the_proxy_stops_the_search(cluster, http):
    url, replicas, _ = cluster
    with pytest.raises(httpx.ReadTimeout):
        http.post(url, content=search(600_000), timeout=2)
    left = 'requests_total{problem="flow",method="none",status="499"}'
    wait_until(lambda: sum(metric(http, one, left) for one in replicas) == 1)
    wait_until(lambda: sum(metric(http, one, "busy_workers") for one in replicas) == 0)


def test_a_refusal_of_a_large_body_reaches_a_client_that_writes_first(cluster):
    url, _, _ = cluster
    for megabytes, headers, status in [
        (40, {}, 413),
        (16, {"Content-Encoding": "br"}, 415),
        (16, {"Content-Encoding": "br", "Connection": "close"}, 415),
    ]:
        connection = HTTPConnection(httpx.URL(url).netloc.decode(), timeout=120)
        connection.request("POST", httpx.URL(url).path, b" " * (megabytes << 20), headers)
        assert connection.getresponse().status == status
        connection.close()
