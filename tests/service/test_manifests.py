"""The files in docker/ against their published schemas, and against the service's own flags."""

import re
import subprocess
import sys

import kubernetes_validate
import pytest
import yaml
from conftest import BINARY, PROJECT

MANIFESTS = list(yaml.safe_load_all((PROJECT / "docker/kubernetes.yaml").read_text()))


@pytest.mark.parametrize("version", ["1.32", kubernetes_validate.latest_version()])
@pytest.mark.parametrize("manifest", MANIFESTS, ids=lambda manifest: manifest["kind"])
def test_kubernetes_accepts_the_manifest(manifest, version):
    assert kubernetes_validate.validate(manifest, version, strict=True)
    with pytest.raises(kubernetes_validate.ValidationError):
        kubernetes_validate.validate(manifest | {"spec": manifest["spec"] | {"misspelt": 1}}, version, strict=True)


def test_the_compose_file_follows_its_specification():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", "docker/compose.yaml"]
    assert subprocess.run(check, cwd=PROJECT, check=False).returncode == 0


@pytest.mark.parametrize("path", ["Dockerfile", "docker/compose.yaml", "docker/kubernetes.yaml"])
def test_the_service_knows_each_variable(path):
    def variables(text):
        return set(re.findall(r"HAICHI_\w+", text))

    assert (
        set() < variables((PROJECT / path).read_text()) <= variables(subprocess.check_output([BINARY, "-h"], text=True))
    )
