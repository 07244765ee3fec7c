import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { inProject, openPage, shoot, startBrowser, startService } from "./support.js";

let service, browser;
before(async () => ([service, browser] = await Promise.all([startService(), startBrowser()])));
after(() => Promise.all([service.stop(), browser.close()]));

const node = (page, id) => page.locator(`.viewer .node[data-id="${id}"]`);
const figure = (page, name) => page.locator("dl div", { has: page.getByText(name, { exact: true }) }).locator("dd");
const viewBox = async (page) => (await page.locator(".viewer svg").getAttribute("viewBox")).split(" ").map(Number);

/** Does something, and waits for the picture that follows. */
async function redrawn(page, action) {
  await page.locator(".viewer svg").first().evaluate((svg) => svg.classList.add("old"));
  await action();
  await page.waitForFunction(() => !document.querySelector("svg.old, [aria-busy=true]:not([hidden])"));
}

async function choose(page, problem, example) {
  if ((await page.inputValue("#problem")) !== problem) await redrawn(page, () => page.selectOption("#problem", problem));
  if (example) await redrawn(page, () => page.selectOption("#example", example));
}

function playground(name, check, options) {
  test(name, async () => {
    const page = await openPage(browser, service.url, options);
    await node(page, "order").waitFor();
    await check(page);
    assert.deepEqual(page.faults, []);
    await page.context().close();
  });
}

playground("it opens with a drawing, and every example draws", async (page) => {
  await shoot(page, "start");
  for (const { problem, name, options } of JSON.parse(readFileSync(inProject("examples/gallery.json")))) {
    await choose(page, problem, name);
    assert.ok(await page.locator("#error").isHidden(), name);
    // Latitudes and longitudes have a default of their own.
    const byDefault = name === "grid-tiles" ? "tiles" : await page.locator("[name=method] option").nth(1).textContent();
    assert.equal(await figure(page, "method").textContent(), options.method ?? byDefault);
  }
});

playground("the picture stays put while one types, until it is laid out afresh", async (page) => {
  const centre = async (id) => {
    await page.evaluate(() => Promise.all(document.getAnimations().map((animation) => animation.finished)));
    const { x, width } = await node(page, id).boundingBox();
    return Math.round(x + width / 2);
  };
  await redrawn(page, () => page.fill("#text", "flowchart TD\nstart --> work --> stop\n"));
  const before = await centre("start");
  await redrawn(page, () => page.locator("#text").pressSequentially("start --> aside"));
  assert.deepEqual([await centre("start"), await centre("work")], [before, before]);
  assert.ok((await centre("aside")) > before);
  await redrawn(page, () => page.click("#afresh"));
  assert.ok((await centre("work")) < (await centre("start")));
});

playground("a dragged node takes its edges along, and leaves the others", async (page) => {
  await choose(page, "route");
  const path = (source) => page.locator(`.viewer .edge[data-source="${source}"]`).getAttribute("d");
  const [before, { x, y, width, height }] = [[await path("start"), await path("pay")], await node(page, "pay").boundingBox()];
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2 - 80, { steps: 3 });
  await redrawn(page, () => page.mouse.up());
  assert.equal(await path("start"), before[0]);
  assert.notEqual(await path("pay"), before[1]);
  assert.equal(await figure(page, "moved").textContent(), "1");
});

playground("markup in a label stays text", async (page) => {
  const label = `<img src=x onerror="window.hacked=1"><script>window.hacked=1</script>&amp;`;
  const nodes = [{ id: label, label, height: 30, class: `"><script>window.hacked=1</script>`, parentId: "g" }];
  await redrawn(page, () => page.fill("#text", JSON.stringify({ nodes })));
  assert.equal(await page.locator(".viewer text").textContent(), label);
  assert.match(await page.locator("figcaption li").textContent(), /no group has the id/);
  await page.fill("#text", JSON.stringify({ nodes, edges: [{ source: label.slice(0, 40), target: 1 }] }));
  await page.locator("#detail", { hasText: "<img src=x" }).waitFor();
  assert.deepEqual(await page.evaluate(() => [window.hacked, document.images.length, document.scripts.length]), [undefined, 0, 1]);
});

playground("a stale request is cancelled", async (page) => {
  const edges = Array.from({ length: 64 }, (_, pair) => `a${pair % 8} -> b${pair >> 3}`).join("\n");
  await page.selectOption("[name=effort]", "best");
  await page.fill("[name=timeBudgetMs]", "30000");
  await Promise.all([page.waitForRequest((request) => request.postData()?.includes("a7")), page.fill("#text", `digraph { ${edges} }`)]);
  await Promise.all([page.waitForEvent("requestfailed"), page.fill("#text", "graph TD; fresh")]);
  await node(page, "fresh").waitFor();
});

playground("an error is shown at its line", async (page) => {
  await page.fill("#text", "digraph {\n  a -> b\n  b -- c\n}");
  await page.getByRole("button", { name: "Line 3" }).click();
  assert.equal(await page.locator("#text").evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)), "  b -- c");
  await shoot(page, "error");
  await page.fill("#text", `{"nodes": [{"id": "a", "x": {"edges": [1]}}],\n"edges": []}`);
  await page.getByRole("button", { name: "Line 1" }).waitFor();
  await page.fill("#text", `{"nodes": [{"id": "a"}],\n"edges": [\n{"source": "a", "target": "a"},\n{"source": "a",\n"target": "x"}]}`);
  await page.locator("#gutter .wrong", { hasText: "5" }).waitFor();
});

playground("options apply, methods compare, and a drawing fits the window", async (page) => {
  await redrawn(page, () => page.selectOption("[name=direction]", "right"));
  assert.ok((await node(page, "order").boundingBox()).x + 100 < (await node(page, "charge").boundingBox()).x);
  await redrawn(page, () => page.selectOption("[name=direction]", ""));
  await redrawn(page, () => page.click("#compare"));
  assert.deepEqual(await figure(page, "method").allTextContents(), ["layered", "partition"]);
  await shoot(page, "compare");
  await redrawn(page, () => page.click("#compare"));
  await choose(page, "tree");
  await redrawn(page, () => page.fill("[name=canvas]", ""));
  const wide = Number((await figure(page, "breadth").first().textContent()).replace(",", ""));
  await redrawn(page, () => page.click("#fit"));
  assert.ok(wide > 4000 && Number(await figure(page, "scale").first().textContent()) > 0.7);
  await shoot(page, "fit");
});

playground("pointer, wheel and keyboard move the view", async (page) => {
  const whole = await viewBox(page);
  await page.mouse.move(600, 400);
  await page.mouse.down();
  await page.mouse.move(700, 400);
  await page.mouse.up();
  assert.ok((await viewBox(page))[0] < whole[0] - 50);
  await page.locator(".viewer").first().press("+");
  assert.ok((await viewBox(page))[2] < whole[2]);
  await page.mouse.wheel(0, 600);
  await page.waitForFunction((width) => document.querySelector(".viewer svg").viewBox.baseVal.width > width, whole[2]);
  await page.locator(".viewer").first().press("0");
  assert.deepEqual(await viewBox(page), whole);
});

playground("a hierarchy's node opens and closes, and keeps the others in order", async (page) => {
  await choose(page, "hierarchy", "hierarchy-view");
  assert.equal(await node(page, "train").count(), 0);
  const [request] = await Promise.all([page.waitForRequest(/expand/), redrawn(page, () => node(page, "land vehicle").click())]);
  assert.ok(request.postDataJSON().previous.nodes.length > 0 && (await node(page, "train").isVisible()));
  await shoot(page, "hierarchy");
  await redrawn(page, () => node(page, "land vehicle").press("Enter"));
  assert.equal(await node(page, "train").count(), 0);
  await redrawn(page, () => page.fill("#text", "source,target\nr,a\nr,b\na,x"));
  await redrawn(page, () => page.fill("[name=view]", ""));
  await redrawn(page, () => node(page, "r").click());
  assert.equal(await page.locator(".viewer .badge").textContent(), "+1");
});

playground("sites and grid points can be moved", async (page) => {
  await choose(page, "labels");
  const { x, y } = await page.locator('[data-id="Tokyo"] .site').boundingBox();
  const dot = await page.locator('[data-id="Sapporo"] .site').boundingBox();
  await page.mouse.move(dot.x + dot.width / 2, dot.y + dot.height / 2);
  await page.mouse.down();
  await page.mouse.move(x - 200, y - 150);
  await redrawn(page, () => page.mouse.up());
  const moved = JSON.parse(await page.inputValue("#text")).sites[0];
  assert.ok(moved.x < 200 && moved.y > 100, JSON.stringify(moved));
  await shoot(page, "labels");
  await choose(page, "grid", "grid-nearest");
  const first = Number((await page.inputValue("#text")).split("\n")[1].split(",")[0]);
  await redrawn(page, () => node(page, "1").press("ArrowRight"));
  assert.ok(JSON.parse(await page.inputValue("#text")).nodes[0].x > first);
  await shoot(page, "grid");
});

playground("a dropped file is drawn, whatever its encoding", async (page) => {
  const bytes = [...Buffer.from("source;target\r\nZoë;b", "latin1")];
  const dataTransfer = await page.evaluateHandle((own) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(own)], "links.csv"));
    return transfer;
  }, bytes);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await node(page, "Zoë").waitFor();
  await page.locator("#hint", { hasText: "windows-1252" }).waitFor();
});

playground("the saved files and the curl command give the same picture", async (page) => {
  await redrawn(page, () => page.fill("#text", `digraph { "it's $(exit 1) \`x\`" -> b }`));
  const saved = async (id) => readFileSync(await (await Promise.all([page.waitForEvent("download"), page.click(id)]))[0].path(), "utf8");
  assert.equal(JSON.parse(await saved("#json")).nodes[0].id, "it's $(exit 1) `x`");
  await page.click("#curl");
  await page.locator("#hint", { hasText: "clipboard" }).waitFor();
  const folder = mkdtempSync(join(tmpdir(), "haichi-"));
  execFileSync("sh", ["-c", await page.evaluate(() => navigator.clipboard.readText())], { cwd: folder, env: { PATH: process.env.PATH } });
  assert.equal(readFileSync(join(folder, "flow.svg"), "utf8"), await saved("#svg"));
  assert.equal((await saved("#png")).slice(1, 4), "PNG");
  rmSync(folder, { recursive: true });
});

const phone = { viewport: { width: 375, height: 740 }, colorScheme: "dark" };
playground("it fits a narrow screen, and follows the system's theme", async (page) => {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  assert.equal(await page.locator(".viewer svg.dark").count(), 1);
  await shoot(page, "phone");
  await redrawn(page, () => page.click("#theme"));
  assert.equal(await page.locator(".dark").count(), 0);
}, phone);

test("it asks for a token where the service needs one", async () => {
  const guarded = await startService("--token", "sesame");
  try {
    const page = await openPage(browser, guarded.url, { colorScheme: "dark" });
    await page.getByLabel("Bearer token").waitFor();
    await shoot(page, "token");
    await page.getByLabel("Bearer token").fill("sesame");
    await node(page, "order").waitFor();
  } finally {
    guarded.stop();
  }
});
