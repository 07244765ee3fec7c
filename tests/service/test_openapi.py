"""Schemathesis makes requests from the OpenAPI document, good and bad, and checks each answer against it."""

import os
import subprocess
import sys
from pathlib import Path

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
    "unsupported_method",
]


def test_no_answer_is_a_server_error_or_departs_from_the_document(serve, tmp_path):
    service = serve("--log", "info")
    flags = ["--seed=1", "--max-examples=400", "--generation-database=none", f"--checks={','.join(CHECKS)}"]
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{service.url}/openapi.json", *flags]
    hooks = {"SCHEMATHESIS_HOOKS": "openapi_hooks", "PYTHONPATH": str(Path(__file__).parent)}
    assert subprocess.run(command, cwd=tmp_path, env=os.environ | hooks, check=False).returncode == 0
    for problem in ["tree", "hierarchy", "flow", "grid", "labels", "route", "network"]:
        lines = [line for line in service.log.read_text().splitlines() if f'problem="{problem}"' in line]
        assert sum("status=200" in line for line in lines) >= 10, f"too few requests to {problem} were drawn"
