import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { inProject, openPage, shoot, startBrowser, startService } from "./support.js";

let service, browser, app;
before(async () => {
  [service, browser] = await Promise.all([startService("--cors-origin", "*"), startBrowser()]);
  process.env.VITE_HAICHI_URL = service.url;
  const { createServer } = await import(pathToFileURL(inProject("examples/react-flow/node_modules/vite/dist/node/index.js")));
  app = await (await createServer({ root: inProject("examples/react-flow"), logLevel: "error", server: { host: "127.0.0.1", port: 0 } })).listen();
});
after(() => Promise.all([service.stop(), browser.close(), app.close()]));

/** What is on the screen: the box of each node, and for each edge its path and points along that. */
const read = (page) =>
  page.evaluate(() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const box = (element) => element.getBoundingClientRect().toJSON();
    const points = (path) =>
      Array.from({ length: 201 }, (_, step) => path.getPointAtLength((path.getTotalLength() * step) / 200).matrixTransform(path.getScreenCTM())).map(({ x, y }) => ({ x, y }));
    return {
      isPlaced: all(".unplaced").length === 0,
      steps: Object.fromEntries(all(".react-flow__node-step").map((node) => [node.dataset.id, box(node)])),
      stages: Object.fromEntries(all(".react-flow__node-stage").map((node) => [node.dataset.id, box(node)])),
      handles: Object.fromEntries(all(".react-flow__handle").map((handle) => [`${handle.dataset.nodeid}.${handle.dataset.handleid}`, box(handle)])),
      edges: Object.fromEntries(all("path.react-flow__edge-path").map((path) => [path.id, { path: path.getAttribute("d"), points: points(path) }])),
    };
  });

const holds = (box, { x, y }, margin) => box.left - margin <= x && x <= box.right + margin && box.top - margin <= y && y <= box.bottom + margin;

/** Waits until the picture is at rest and every edge has a route of ours, whose paths have no curves. Then checks it. */
async function settled(page) {
  let [picture, earlier] = [await read(page), undefined];
  const isRouted = ({ edges, isPlaced }) => isPlaced && Object.keys(edges).length > 0 && Object.values(edges).every(({ path }) => !path.includes("Q"));
  for (let tries = 0; !isRouted(picture) || JSON.stringify(picture) !== JSON.stringify(earlier); tries++) {
    assert.ok(tries < 200, "the picture never came to rest");
    await page.waitForTimeout(150);
    [picture, earlier] = [await read(page), picture];
  }
  for (const [id, { points }] of Object.entries(picture.edges)) {
    const [, source, target] = /^(.+\.\w+)-(.+)$/.exec(id);
    assert.ok(holds(picture.handles[source], points[0], 1) && holds(picture.handles[target], points.at(-1), 1), `${id} misses a handle`);
    for (const [step, box] of Object.entries(picture.steps)) assert.ok(!points.some((point) => holds(box, point, -2)), `${id} runs through ${step}`);
  }
  assert.deepEqual(page.faults, []);
  return picture;
}

const open = () => openPage(browser, app.resolvedUrls.local[0], { origins: ["127.0.0.1"] });

test("the React Flow app has steps in their groups and edges at their handles, from another origin", async () => {
  const page = await open();
  const { steps, stages, edges } = await settled(page);
  await shoot(page, "react-flow");
  const members = (stage) => Object.keys(steps).filter((id) => holds(stages[stage], steps[id], -5) && holds(stages[stage], { x: steps[id].right, y: steps[id].bottom }, -5));
  assert.deepEqual([members("ingest"), members("enrich")], [["orders", "customers", "validate"], ["join", "total"]]);
  assert.equal(Object.keys(edges).length, 7);
});

test("an added step leaves the others in their arrangement", async () => {
  const page = await open();
  const { steps: earlier } = await settled(page);
  await page.getByText("Customers").click();
  await page.getByText("Add a step").click();
  await page.getByText("Step 1").waitFor();
  const { steps, stages, edges } = await settled(page);
  await shoot(page, "react-flow-added");
  assert.ok(holds(stages.ingest, steps["step-1"], -5) && "customers.out-step-1.in" in edges);
  for (const [a, b] of Object.keys(earlier).flatMap((a) => Object.keys(earlier).map((b) => [a, b]))) {
    if (earlier[a].right < earlier[b].left) assert.ok(steps[a].right < steps[b].left, `${a} was left of ${b}`);
    if (earlier[a].x === earlier[b].x && earlier[a].y < earlier[b].y) assert.ok(steps[a].y < steps[b].y, `${a} was above ${b}`);
  }
  assert.ok(Object.keys(earlier).filter((id) => steps[id].x === earlier[id].x && steps[id].y === earlier[id].y).length >= 3);
});

test("edges follow a drag while it lasts, and the others stay", async () => {
  const page = await open();
  const earlier = await settled(page);
  const { x, y, width } = earlier.steps.report;
  await page.mouse.move(x + width / 2, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 - 700, y + 260, { steps: 12 });
  const { steps, edges } = await settled(page);
  await shoot(page, "react-flow-dragged");
  await page.mouse.up();
  assert.ok(steps.report.x < x - 600);
  assert.deepEqual(Object.keys(edges).filter((id) => edges[id].path !== earlier.edges[id].path), ["total.out-report.in"]);
});
