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

/** Drops a file with this content, and waits for its picture. */
async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(content).toString("base64")],
  );
  await redrawn(page, () => page.dispatchEvent("body", "drop", { dataTransfer }));
}

const sample = (name) => readFileSync(inProject(`examples/${name}`));
const named = (page, label) => page.locator(".viewer .node", { has: page.getByText(label, { exact: true }) });

async function centreOf(page, part) {
  await page.evaluate(() => Promise.all(document.getAnimations().map((animation) => animation.finished)));
  const { x, y, width, height } = await part.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Clicks a node, which must stay under the pointer. */
async function toggle(page, part) {
  const before = await centreOf(page, part);
  await redrawn(page, () => part.click());
  const after = await centreOf(page, part);
  assert.ok(Math.hypot(after.x - before.x, after.y - before.y) < 1, JSON.stringify({ before, after }));
}

async function assertReadable(page, part) {
  const [{ x, y }, frame] = [await centreOf(page, part), await page.locator(".viewer").first().boundingBox()];
  assert.ok(frame.x < x && x < frame.x + frame.width && frame.y < y && y < frame.y + frame.height, "it is out of view");
  assert.ok((await part.boundingBox()).height > 20, "it is too small");
}

/** Turtle for a concept 0, under which each concept has so many narrower ones. */
function thesaurus(count, narrower, note = "") {
  const lines = ["@prefix skos: <http://www.w3.org/2004/02/skos/core#> .", "@prefix : <urn:concept:> ."];
  for (let number = 0; number < count; number++) {
    const broader = number > 0 && narrower > 0 ? `; skos:broader :c${Math.floor((number - 1) / narrower)}` : "";
    lines.push(`:c${number} a skos:Concept; skos:prefLabel "term ${number}"@en; skos:altLabel "other ${number}!"@en ${broader} . # ${note}`);
  }
  return lines.join("\n");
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
    assert.ok((await page.locator(".viewer :is(.node, .site)").count()) > 0, name);
    await shoot(page, `example-${name}`);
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
  await toggle(page, node(page, "land vehicle"));
  // Only an answer to a request with `previous` says what has moved.
  assert.ok((await figure(page, "moved").isVisible()) && (await node(page, "train").isVisible()));
  await shoot(page, "hierarchy");
  await redrawn(page, () => node(page, "land vehicle").press("Enter"));
  assert.equal(await node(page, "train").count(), 0);
  await redrawn(page, () => page.fill("#text", "source,target\nr,a\nr,b\na,x"));
  await redrawn(page, () => node(page, "r").click());
  assert.equal(await page.locator(".viewer .badge").textContent(), "+2");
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
  await drop(page, "links.csv", Buffer.from("source;target\r\nZoë;b", "latin1"));
  await node(page, "Zoë").waitFor();
  await page.locator("#hint", { hasText: "windows-1252" }).waitFor();
});

const square = (name, x) => ({ type: "Feature", properties: { name }, geometry: { type: "Polygon", coordinates: [[[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]]] } });
const regions = JSON.stringify({ type: "FeatureCollection", features: [square("West", 0), square("East", 1)] });

playground("a dropped file opens in the problem that suits it, by its name or by its content", async (page) => {
  const files = [
    ["instruments.ttl", "hierarchy"],
    ["primates.nwk", "tree"],
    ["bicycle.owl", "hierarchy"],
    ["staff.xlsx", "tree"],
    ["ferries.gml", "network"],
    ["plant.obo", "hierarchy"],
    ["finches.nex", "tree"],
    ["returns.graphml", "flow"],
  ];
  for (const [name, problem] of [...files, ["friends.edges", "network"], ["cities.csv", "labels"], ["team.csv", "tree"]]) {
    await drop(page, name, sample(`formats/${name}`));
    assert.deepEqual([name, await page.inputValue("#problem"), await page.locator("#error").isHidden()], [name, problem, true]);
  }
  for (const [name, problem] of files) {
    await drop(page, "download", sample(`formats/${name}`));
    assert.deepEqual([name, await page.inputValue("#problem")], [name, problem]);
  }
  await drop(page, "regions.json", regions);
  assert.equal(await page.locator(".viewer .outline").count(), 2);
  // A drag would write the sites back without their regions.
  assert.equal(await page.locator(".viewer .handle").count(), 0);
  await choose(page, "grid");
  await drop(page, "regions.json", regions);
  assert.equal(await figure(page, "method").textContent(), "tiles");
});

playground("a thesaurus is searched by its synonyms, and shown in another language", async (page) => {
  await drop(page, "instruments.ttl", sample("formats/instruments.ttl"));
  await toggle(page, named(page, "flutes"));
  await redrawn(page, () => page.fill("#search", "FIDDLE"));
  assert.deepEqual([await page.locator(".viewer .matched text").textContent(), await page.textContent("#found")], ["violin", "1 found"]);
  await redrawn(page, () => page.selectOption("#language", { label: "Japanese (ja)" }));
  await toggle(page, named(page, "擦弦楽器"));
  assert.deepEqual([await page.locator(".viewer .matched text").textContent(), await named(page, "チェロ").count()], ["バイオリン", 1]);
  await shoot(page, "thesaurus");

  await redrawn(page, () => page.fill("#search", "bagpipes"));
  assert.equal(await page.textContent("#found"), "Nothing found");
  await redrawn(page, () => page.fill("#search", ""));
  assert.deepEqual([await named(page, "ピアノ").count(), await named(page, "尺八").count()], [1, 0]);
});

playground("closing a node also hides what has another parent, and ends a search that found it", async (page) => {
  await choose(page, "hierarchy", "hierarchy-thesaurus");
  await redrawn(page, () => page.fill("#search", "piano"));
  await toggle(page, named(page, "keyboard instruments"));
  await toggle(page, named(page, "keyboard instruments"));
  assert.deepEqual([await named(page, "piano").count(), await page.inputValue("#search")], [0, ""]);
  assert.ok(await named(page, "string instruments").isVisible());
});

playground("a file that is too long to edit starts with its top levels, and is browsed and searched", async (page) => {
  await drop(page, "large.ttl", thesaurus(2000, 6, "a long note ".repeat(50)));
  assert.match(await page.getAttribute("#text", "placeholder"), /large\.ttl.*\n.*too long/);
  assert.equal(await page.locator(".viewer .node").count(), 1 + 6 + 36);
  await assertReadable(page, named(page, "term 0"));
  await shoot(page, "large");
  await toggle(page, named(page, "term 0"));
  assert.equal(await page.locator(".viewer .node").count(), 1);

  // It finds 19, 190 to 199 and 1900 to 1999, which is too much to be read at once.
  await redrawn(page, () => page.fill("#search", "other 19"));
  await page.locator("#found", { hasText: "1 of 111" }).waitFor();
  await assertReadable(page, page.locator(".viewer .matched").first());
  for (let step = 0; step < 30; step++) await page.press("#search", "Enter");
  await assertReadable(page, page.locator(".viewer .matched").nth(30));
  await shoot(page, "search");
  await redrawn(page, () => page.fill("#text", "digraph { a -> b }"));
  assert.equal(await page.getAttribute("#text", "placeholder"), "");
  assert.ok(await node(page, "a").isVisible());
});

playground("a flat thesaurus is stacked, so that it can be read", async (page) => {
  await drop(page, "flat.ttl", `${thesaurus(90, 0)}\n:c90 a skos:Concept; skos:broader :c0 .`);
  await page.waitForFunction(() => document.querySelector("[name=canvas]").value && !document.querySelector("[aria-busy=true]"));
  await assertReadable(page, named(page, "term 89"));
});

playground("a tree is opened and closed, also from a spreadsheet or Newick", async (page) => {
  await drop(page, "staff.xlsx", sample("formats/staff.xlsx"));
  const [nodes, root] = [page.locator(".viewer .node"), page.locator(".viewer .node").first()];
  const whole = await nodes.count();
  await toggle(page, root);
  assert.equal(await nodes.count(), 1);
  await toggle(page, root);
  assert.ok(1 < (await nodes.count()) && (await nodes.count()) < whole);
  await shoot(page, "spreadsheet");
  await page.click("#curl");
  await page.locator("#hint", { hasText: "clipboard" }).waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /-F 'file=@"staff.xlsx"'$/);

  await drop(page, "apes.nwk", "((Homo:1,Pan:1):1,(Pongo:1,Gorilla:2):1);");
  const fork = page.locator(".viewer .node").nth(1);
  const { x, y } = await centreOf(page, fork);
  await redrawn(page, () => page.mouse.click(x + 3, y + 3));
  assert.deepEqual([await named(page, "Homo").count(), await named(page, "Pongo").count()], [0, 1]);
  await shoot(page, "clade");
});

playground("a dropped image becomes the figure, and the user's sites stay on it", async (page) => {
  const png = await page.screenshot({ clip: { x: 0, y: 0, width: 400, height: 300 } });
  await drop(page, "shot.png", png);
  assert.equal(await page.inputValue("#problem"), "labels");
  assert.equal((await page.getAttribute(".viewer image", "href")).split(",")[1], png.toString("base64"));
  await redrawn(page, () => page.locator(".viewer .site").first().press("ArrowRight"));
  assert.ok(JSON.parse(await page.inputValue("#text")).sites[0].x > 120);

  await drop(page, "sites.csv", "label,x,y\nMine,50,60");
  await drop(page, "plan.svg", `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100" onload="top.hacked=1"><circle r="80"/></svg>`);
  assert.match(await page.getAttribute(".viewer image", "href"), /^data:image\/svg/);
  assert.deepEqual([await page.locator(".viewer text").textContent(), await page.evaluate(() => window.hacked)], ["Mine", undefined]);
  await redrawn(page, () => page.click("#remove-figure"));
  assert.equal(await page.locator(".viewer image").count(), 0);
});

playground("a network stays put while one types", async (page) => {
  await choose(page, "network");
  await redrawn(page, () => page.fill("#text", "graph { a -- b -- c -- a; c -- d }"));
  await redrawn(page, () => page.fill("[name=edgeLength]", "120"));
  await redrawn(page, () => page.fill("#text", "graph { a -- b -- c -- a; c -- d -- e }"));
  assert.ok(Number(await figure(page, "moved").textContent()) < 5);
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
