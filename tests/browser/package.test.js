// The npm package as a user gets it: packed, and installed both as itself and as elkjs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { inProject, startService } from "./support.js";

const [folder, netlistFolder] = [mkdtempSync(join(tmpdir(), "haichi-package-")), inProject("tests/browser/node_modules/netlistsvg")];
const app = join(folder, "app");
const required = (name) => createRequire(join(app, "main.js"))(name);
let service, haichi;

before(async () => {
  service = await startService();
  process.env.HAICHI_URL = service.url;
  execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { cwd: inProject("js") });
  const archive = `file:${join(folder, readdirSync(folder)[0])}`;
  cpSync(inProject("tests/browser/package-user"), app, { recursive: true });
  writeFileSync(join(app, "package.json"), JSON.stringify({ type: "module", dependencies: { haichi: archive, elkjs: archive } }));
  execFileSync("npm", ["install", "--silent", "--offline"], { cwd: app });
  // netlistsvg finds our elkjs beside it, and its other dependencies one folder up.
  cpSync(netlistFolder, join(app, "node_modules/netlistsvg"), { recursive: true });
  symlinkSync(inProject("tests/browser/node_modules"), join(folder, "node_modules"));
  haichi = await import(pathToFileURL(join(app, "node_modules/haichi/dist/index.js")));
});
after(() => {
  service.stop();
  rmSync(folder, { recursive: true });
});

test("a TypeScript program compiles against it, and runs", () => {
  execFileSync(inProject("tests/browser/node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "--typeRoots", "none", "main.ts"], { cwd: app, stdio: "inherit" });
  assert.equal(String(execFileSync("node", ["main.js"], { cwd: app })), "0,28 true\nPNG\n12 42\n");
});

for (const [moduleResolution, module] of [["node10", "commonjs"], ["nodenext", "nodenext"], ["bundler", "esnext"]]) {
  test(`a program written for elkjs's types compiles under ${moduleResolution}`, () => {
    const flags = ["--strict", "--noEmit", "--target", "es2020", "--module", module, "--moduleResolution", moduleResolution, "--typeRoots", "none"];
    execFileSync(inProject("tests/browser/node_modules/.bin/tsc"), [...flags, "elkjs-types.ts"], { cwd: app, stdio: "inherit" });
  });
}

/** The origins that a client without `url` calls, given these globals and no environment. `fetch` is a mock. */
async function originsCalled(globals) {
  const called = [];
  const fetch = async (url) => {
    called.push(new URL(url).origin);
    return Response.json({ id: "root" });
  };
  // As in a library, the client is made before the page sets anything.
  const elk = new haichi.ELK({ fetch });
  delete process.env.HAICHI_URL;
  Object.assign(globalThis, globals);
  try {
    await elk.layout({ id: "root" });
    return called;
  } catch (error) {
    assert.deepEqual(called, []);
    throw error;
  } finally {
    for (const name of Object.keys(globals)) delete globalThis[name];
    process.env.HAICHI_URL = service.url;
  }
}

test("a page calls the address that it sets, and its visitor's machine only if it came from there", async () => {
  const local = ["http://127.0.0.1:8080"];
  assert.deepEqual(await originsCalled({}), local);
  for (const href of ["http://localhost:5173/", "http://[::1]:3000/", "file:///app/index.html", "blob:http://127.0.0.1:5173/1"]) {
    assert.deepEqual(await originsCalled({ location: { href } }), local, href);
  }
  for (const href of ["https://app.example/", "https://localhost.example/", "blob:https://app.example/1", "about:srcdoc"]) {
    await assert.rejects(originsCalled({ location: { href } }), /globalThis\.HAICHI_URL/, href);
    assert.deepEqual(await originsCalled({ location: { href }, HAICHI_URL: "https://layout.example/" }), ["https://layout.example"]);
  }
});

test("a service that is down is named in the error", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  await once(server.close(), "close");
  const error = await new haichi.ELK({ url }).layout({ id: "root" }).catch((error) => error);
  assert.deepEqual([error.name, error.message.includes(url), error.cause.code], ["TypeError", true, "ECONNREFUSED"]);
});

test("a refusal has the problem's fields, and an aborted call ends", async () => {
  const client = new haichi.Haichi();
  const request = { nodes: [{ id: "a" }], edges: [{ source: "a", target: "b" }] };
  await assert.rejects(client.layout("flow", request), { name: "HaichiError", status: 422, code: "unknown-id", pointer: "/edges/0/target" });
  await assert.rejects(client.svg("flow", "digraph {\n a -> }"), { status: 400, line: 2 });
  await assert.rejects(client.layout("flow", request, { signal: AbortSignal.abort() }), { name: "AbortError" });
  const behindProxy = new haichi.Haichi({ fetch: async () => new Response("<html>", { status: 503, headers: { "retry-after": "2" } }) });
  await assert.rejects(behindProxy.layout("flow", request), { status: 503, code: undefined, retryAfter: 2 });
});

test("the ELK class fills in the graph itself, and keeps the app's own fields", async () => {
  const [own, warnings] = [{}, []];
  own.self = own;
  const leaf = (id) => ({ id, width: 10, height: 10, own });
  const group = { id: "g", children: [leaf("a"), leaf("b")], edges: [{ id: "e", sources: ["a"], targets: ["b"], junctionPoints: [{ x: 1, y: 1 }] }] };
  const graph = { id: "root", children: [group], layoutOptions: { "elk.padding": "[top=1,left=2]", "elk.spacing.edgeEdge": 3 } };
  const elk = new (required("elkjs/lib/elk.bundled.js"))({ defaultLayoutOptions: { "elk.direction": "DOWN", "elk.padding": "[top=5,left=5,bottom=5,right=5]" }, onWarnings: (codes) => warnings.push(...codes) });
  assert.equal(await elk.layout(graph), graph);
  assert.deepEqual([group, ...group.children].map(({ x, y }) => [x, y]), [[2, 1], [5, 5], [5, 35]]);
  assert.deepEqual([group.children[0].own, group.edges[0].container, group.edges[0].junctionPoints, warnings], [own, "g", undefined, ["styles-ignored"]]);
});

test("a graph as reaflow builds it is laid out, and only options are named in the warning", async () => {
  const text = (text) => [{ text, width: 30, height: -8 }];
  const port = (id, side) => ({ id, properties: { id, side, width: 10, alignment: "CENTER", "port.side": side, "port.alignment": "CENTER" } });
  const node = (id, ports) => {
    const layoutOptions = { "elk.padding": "[left=50, top=50, right=50, bottom=50]", portConstraints: "FIXED_ORDER" };
    return { id, width: 60, height: 50, children: [], edges: [], ports, labels: text(id), layoutOptions, properties: { id, text: id, data: { mine: 1 } } };
  };
  const edge = { id: "e", source: "a", sourcePort: "out", target: "b", targetPort: undefined, labels: text("yes"), properties: { id: "e", from: "a", to: "b" } };
  const layoutOptions = {
    "elk.nodeLabels.placement": "INSIDE V_CENTER H_RIGHT",
    "elk.direction": "DOWN",
    "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
    "spacing.nodeNodeBetweenLayers": "70",
    separateConnectedComponents: "false",
    spacing: "75",
  };
  const messages = [];
  const elk = new haichi.ELK({ onWarnings: (_, warnings) => messages.push(...warnings.map((warning) => warning.message)) });
  const graph = await elk.layout({ id: "root", children: [node("a", [port("out", "SOUTH")]), node("b", []), node("c", [])], edges: [edge] }, { layoutOptions });
  const [a, b, c] = graph.children;
  assert.deepEqual([a.labels[0].x, a.labels[0].y, a.ports[0].x, a.ports[0].y, c.y], [25, 29, 30, 50, a.y]);
  assert.deepEqual([edge.sections[0].startPoint.y, edge.sections[0].endPoint.y], [a.y + 50, b.y]);
  assert.ok(a.y + 70 < edge.labels[0].y && edge.labels[0].y < b.y - 20);
  assert.deepEqual(messages, ['these options were ignored: "spacing" (ELK has no such option)']);
  assert.equal("haichiWarnings" in graph, false);
});

test("options for the whole graph reach the elements that they concern, and fixed edges keep their routes", async () => {
  const elk = new haichi.ELK({ onWarnings: (_, warnings) => assert.fail(warnings[0].message) });
  const node = { id: "a", width: 40, height: 30, ports: [{ id: "p" }], properties: { "elk.portConstraints": "FIXED_SIDE" } };
  await elk.layout({ id: "root", children: [node] }, { layoutOptions: { "elk.port.side": "SOUTH", "elk.portConstraints": "FREE" } });
  assert.deepEqual([node.ports[0].x, node.ports[0].y], [20, 30]);

  const sections = [{ id: "s", startPoint: { x: 1, y: 2 }, endPoint: { x: 3, y: 4 } }];
  const graph = { id: "root", children: [{ id: "a", x: 70 }, { id: "b" }], edges: [{ id: "e", sources: ["a"], targets: ["b"], sections }] };
  await elk.layout(graph, { layoutOptions: { "elk.algorithm": "fixed" } });
  assert.deepEqual([graph.children[0].x, graph.edges[0].sections], [70, sections]);
  assert.ok((await elk.knownLayoutOptions()).some((option) => option.id === "org.eclipse.elk.aspectRatio"));
});

test("the children of a hidden parent are placed or hidden", async () => {
  const client = new haichi.Haichi();
  const node = (id, more) => ({ id, position: { x: 0, y: 0 }, data: { label: id }, measured: { width: 80, height: 30 }, ...more });
  const flow = {
    nodes: [node("box", { hidden: true, position: { x: 500, y: 500 } }), node("one", { parentId: "box" }), node("two", { parentId: "box" }), node("free")],
    edges: [{ id: "e", source: "one", target: "two" }, { id: "f", source: "free", target: "box" }],
  };
  const drawing = await client.layout("flow", haichi.fromReactFlow(flow));
  const [box, ...others] = haichi.toReactFlow(drawing, flow).nodes;
  assert.deepEqual([box.id, box.hidden, others.some((other) => other.hidden)], ["box", true, false]);
  const [one, two] = others.map((member) => box.position.y + member.position.y);
  assert.deepEqual([one, two - one], [drawing.nodes[1].y, 70]);
  assert.deepEqual(drawing.edges.map((edge) => edge.hidden), [undefined, true]);

  const request = { nodes: flow.nodes.map(({ id, parentId, hidden }) => ({ id, parentId, hidden })), edges: flow.edges };
  const withoutMembers = await client.layout("flow", request);
  for (const current of [flow, undefined]) {
    const shown = haichi.toReactFlow(withoutMembers, current).nodes.filter((node) => !node.hidden);
    assert.deepEqual(shown.map((node) => node.id), ["free"]);
  }
});

test("a drawing becomes React Flow's nodes, and goes back to route unmoved", async () => {
  const client = new haichi.Haichi();
  const request = {
    groups: [{ id: "g", label: "Group" }],
    nodes: [{ id: "a", ports: [{ id: "p", side: "bottom" }] }, { id: "b", parentId: "g" }],
    edges: [{ source: "a", sourcePort: "p", target: "b" }],
  };
  const drawing = await client.layout("flow", request);
  const flow = haichi.toReactFlow(drawing);
  const [group, a, b] = flow.nodes;
  assert.deepEqual([group.type, b.parentId, group.position.y + b.position.y], ["group", "g", drawing.nodes[1].y]);
  assert.deepEqual(a.handles, [{ id: "p", type: "source", position: "bottom", x: a.width / 2, y: a.height, width: 0, height: 0 }]);
  assert.deepEqual([flow.edges[0].sourceHandle, flow.edges[0].data.route.path], ["p", drawing.edges[0].path]);
  const routed = await client.layout("route", haichi.fromReactFlow(flow));
  assert.deepEqual(haichi.toReactFlow(routed, flow).nodes.map((node) => node.position), flow.nodes.map((node) => node.position));
  assert.deepEqual(routed.edges[0].points[0], drawing.edges[0].points[0]);
});

/** Whether a point is on a level or upright line. */
const isOn = ({ x, y }, { x1, y1, x2, y2 }) => Math.abs(x - x1) + Math.abs(x - x2) + Math.abs(y - y1) + Math.abs(y - y2) < Math.abs(x1 - x2) + Math.abs(y1 - y2) + 1.5;

/** The lines that a reader gets to from a pin, going on wherever one line ends on another. */
function followedFrom(pin, lines) {
  const endsOn = (line, other) => [{ x: line.x1, y: line.y1 }, { x: line.x2, y: line.y2 }].some((end) => isOn(end, other));
  const reached = new Set(lines.filter((line) => isOn(pin, line)));
  for (const line of reached) lines.filter((other) => endsOn(line, other) || endsOn(other, line)).forEach((other) => reached.add(other));
  return [...reached];
}

for (const [kind, skinFile] of [["digital", "default.svg"], ["analog", "analog.svg"]]) {
  for (const file of readdirSync(join(netlistFolder, "test", kind)).filter((name) => name.endsWith(".json"))) {
    test(`netlistsvg, unchanged, draws ${file} with every wire on its pins`, async () => {
      const netlistsvg = required("netlistsvg");
      const skin = readFileSync(join(netlistFolder, "lib", skinFile), "utf8");
      const circuit = () => required("json5").parse(readFileSync(join(netlistFolder, "test", kind, file), "utf8"));
      const graph = await new Promise((resolve) => netlistsvg.dumpLayout(skin, circuit(), true, (_, text) => resolve(JSON.parse(text))));
      const svg = await netlistsvg.render(skin, circuit());
      assert.equal(required("elkjs").name, "ELK");
      if (process.env.SCREENSHOTS) writeFileSync(join(process.env.SCREENSHOTS, `${file}.svg`), svg);

      const [lines, corners] = [[], new Map()];
      required("onml").t(required("onml").p(svg), {
        enter: ({ name, attr }) => {
          if (name === "line" && attr.class?.startsWith("net_")) lines.push({ net: attr.class, x1: +attr.x1, y1: +attr.y1, x2: +attr.x2, y2: +attr.y2 });
          if (attr.id?.startsWith("cell_")) corners.set(attr.id.slice(5), attr.transform.match(/-?[\d.]+/g).map(Number));
        },
      });
      const pins = new Map(
        graph.children.filter((cell) => corners.has(cell.id)).flatMap((cell) => {
          const [left, top] = corners.get(cell.id);
          return cell.ports.map((port) => [port.id, { x: left + port.x + port.width / 2, y: top + port.y + port.height / 2 }]);
        }),
      );
      // A net with no driver or no load joins its pins at a node that is not drawn.
      const wires = graph.edges.map((edge) => [edge.sourcePort ?? edge.sources[0], edge.targetPort ?? edge.targets[0]]);
      assert.ok(wires.length > 0 && lines.every(({ x1, y1, x2, y2 }) => x1 === x2 || y1 === y2));
      // A skin may have two names for one pin.
      for (const id of pins.keys()) if (!wires.flat().includes(id)) pins.delete(id);
      for (const [id, pin] of pins) {
        const net = new Set([id]);
        for (const member of net) wires.filter((wire) => wire.includes(member)).flat().forEach((other) => net.add(other));
        const followed = followedFrom(pin, lines);
        const reached = [...pins.keys()].filter((other) => followed.some((line) => isOn(pins.get(other), line)));
        assert.deepEqual(reached.sort(), [...net].filter((member) => pins.has(member)).sort());
      }
    });
  }
}
