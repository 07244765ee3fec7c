"""Builds the real Dockerfile with buildah on a base made here, runs the image and posts to it. It pulls no image."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import psutil
import pytest
from conftest import PROJECT, free_port, wait_until

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="building without an engine needs root")


def output(*command):
    return subprocess.check_output(command, cwd=PROJECT, text=True).strip()


def make_base(buildah, folder):
    """Returns the mounts that give this otherwise empty image the machine's compilers and the crates, read-only."""
    root, cargo = folder / "base", folder / "cargo"
    for name in ["tmp", "etc"]:
        (root / name).mkdir(parents=True)
    for name in ["bin", "lib", "lib64"]:
        (root / name).symlink_to(f"usr/{name}")
    shutil.copytree("/etc/alternatives", root / "etc/alternatives", symlinks=True)
    cargo.mkdir()
    sources = output("cargo", "vendor", "--locked", cargo / "vendor")
    (cargo / "config.toml").write_text(sources.replace(str(cargo), "/cargo"))
    container = output(*buildah, "from", "scratch")
    output(*buildah, "copy", container, root, "/")
    output(*buildah, "config", "--env", "PATH=/rust/bin:/usr/bin", "--env", "CARGO_HOME=/cargo", container)
    output(*buildah, "commit", "--rm", container, "localhost/base")
    return [
        f"--volume={mount}"
        for mount in ["/usr:/usr:ro", f"{output('rustc', '--print', 'sysroot')}:/rust:ro", f"{cargo}:/cargo"]
    ]


def test_the_image_serves_as_nobody_without_a_shell_or_a_writable_file(tmp_path, spawn, http):
    buildah = ["buildah", "--storage-driver", "vfs", "--root", tmp_path / "storage", "--runroot", tmp_path / "run"]
    mounts = make_base(buildah, tmp_path)
    # Only Docker's format has a place for the health check.
    flags = ["--isolation=chroot", "--pull-never", "--format=docker", "--build-arg=BUILD_IMAGE=localhost/base"]
    output(*buildah, "bud", *flags, *mounts, "--tag=localhost/haichi", ".")
    config = json.loads(output(*buildah, "inspect", "--type=image", "localhost/haichi"))["Docker"]["config"]
    container = output(*buildah, "from", "--pull-never", "localhost/haichi")
    root = Path(output(*buildah, "mount", container))
    files = [path for path in root.rglob("*") if path.is_file()]
    assert [path.name for path in files if path.parent.name != "licenses"] == ["haichi"]
    assert not any(path.stat().st_mode & 0o022 for path in root.rglob("*"))
    assert sum(path.stat().st_size for path in files) < 25 << 20

    address = f"127.0.0.1:{free_port()}"
    run = [*buildah, "run", "--isolation=chroot", "--cap-drop=all", f"--env=HAICHI_LISTEN={address}", container]

    def is_healthy():
        return subprocess.run([*run, *config["Healthcheck"]["Test"][1:]], check=False).returncode == 0

    assert not is_healthy()
    runner = spawn(*run, *config["Entrypoint"])
    wait_until(lambda: http.get(f"http://{address}/readyz").is_success)
    try:
        assert is_healthy()
        assert "\nUid:\t65532\t" in Path(f"/proc/{innermost(runner.pid)}/status").read_text()
        for problem in ["tree", "hierarchy", "flow", "grid", "labels", "route", "network"]:
            request = (PROJECT / f"examples/{problem}.json").read_bytes()
            assert "</svg>" in http.post(f"http://{address}/v1/layout/{problem}?format=svg", content=request).text
        assert "playground" in http.get(f"http://{address}/").text
    finally:
        os.kill(innermost(runner.pid), signal.SIGTERM)
    assert runner.wait(60) == 0


def innermost(pid):
    """buildah starts the service through helpers of its own."""
    return psutil.Process(pid).children(recursive=True)[-1].pid
