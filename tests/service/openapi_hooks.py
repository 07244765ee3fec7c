"""Gives generated grid requests what the schema cannot require, as the query or another dialect may bring it."""

import schemathesis


@schemathesis.hook("map_query").apply_to(path="/v1/layout/grid")
def add_a_cell(_context, query):
    return {"cell": 10} | (query or {})


@schemathesis.hook("map_body").apply_to(path="/v1/layout/grid")
def add_coordinates(_context, body):
    if not (isinstance(body, dict) and isinstance(body.get("nodes"), list)):
        return body
    return body | {"nodes": [{"x": 1, "y": 2} | node if isinstance(node, dict) else node for node in body["nodes"]]}
