import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { inProject, openPage, shoot, startBrowser, startService } from "./support.js";

test("the typed client gets a drawing", async (context) => {
  const service = await startService();
  context.after(service.stop);
  const printed = execFileSync("npm", ["start", "--silent"], { cwd: inProject("examples/client"), env: { ...process.env, HAICHI_URL: service.url } });
  assert.match(String(printed), /root at 0, 28\nleft at \d+, 0\nright at \d+, 56\nproved narrowest/);
});

test("the React Flow app draws our routes, from another origin", async (context) => {
  const [service, browser] = await Promise.all([startService("--cors-origin", "*"), startBrowser()]);
  process.env.VITE_HAICHI_URL = service.url;
  const { createServer } = await import(pathToFileURL(inProject("examples/react-flow/node_modules/vite/dist/node/index.js")));
  const app = await (await createServer({ root: inProject("examples/react-flow"), logLevel: "error", server: { host: "127.0.0.1", port: 0 } })).listen();
  context.after(() => Promise.all([service.stop(), browser.close(), app.close()]));

  const page = await openPage(browser, app.resolvedUrls.local[0], { origins: ["127.0.0.1"] });
  await page.getByText("approved").waitFor();
  await page.waitForTimeout(process.env.SCREENSHOTS ? 500 : 0);
  await shoot(page, "react-flow");
  const [response] = await Promise.all([page.waitForResponse(/layout/), page.getByText("Turn").click()]);
  const { nodes, edges } = await response.json();
  await page.locator(`path.react-flow__edge-path[d="${edges[1].path}"]`).waitFor({ state: "attached" });
  const placed = await page.locator('.react-flow__node[data-id="review"]').evaluate((node) => [node.style.transform, node.offsetWidth]);
  assert.deepEqual(placed, [`translate(${nodes[1].x}px, ${nodes[1].y}px)`, nodes[1].width]);
  assert.ok(nodes[0].x < nodes[1].x);
  assert.deepEqual(page.faults, []);
});
