// The npm package as a user gets it: packed, and installed both as itself and as elkjs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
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
  const graph = { id: "root", children: [group], layoutOptions: { "elk.padding": "[top=1,left=2]", "elk.aspectRatio": 3 } };
  const elk = new (required("elkjs/lib/elk.bundled.js"))({ defaultLayoutOptions: { direction: "DOWN", padding: "[top=5,left=5,bottom=5,right=5]" }, onWarnings: (codes) => warnings.push(...codes) });
  assert.equal(await elk.layout(graph), graph);
  assert.deepEqual([group, ...group.children].map(({ x, y }) => [x, y]), [[2, 1], [5, 5], [5, 35]]);
  assert.deepEqual([group.children[0].own, group.edges[0].container, group.edges[0].junctionPoints, warnings], [own, "g", undefined, ["styles-ignored"]]);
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
