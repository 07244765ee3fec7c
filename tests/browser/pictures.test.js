import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { openPage, shoot, startBrowser, startService } from "./support.js";

const LABELS = [
  "Check whether the customer has already paid for the whole order",
  "WWWW MMMM\nwide @ letters\nÅngström",
  "Проверить, оплачен ли заказ полностью и вовремя",
  "お客様がご注文の代金をすでにお支払い済みかどうかを確認する",
  "🚀 Ship 👨‍👩‍👧 🇯🇵 ❤️",
  "🎉🎉🎉🎉🎉🎉",
];

let service, browser;
before(async () => ([service, browser] = await Promise.all([startService(), startBrowser()])));
after(() => Promise.all([service.stop(), browser.close()]));

for (const options of [{}, { fontSize: 22, theme: "dark" }]) {
  test(`measured labels fit their shapes with ${JSON.stringify(options)}`, async () => {
    const shapes = ["box", "rounded", "ellipse", "diamond"];
    const colors = [undefined, { fill: "gold" }, { fill: "#234", stroke: "teal" }];
    const nodes = LABELS.flatMap((label, row) => shapes.map((shape) => ({ id: `${shape} ${row}`, label, shape, colors: colors[row] })));
    const edges = nodes.slice(4).map(({ id }, place) => ({ source: nodes[place].id, target: id, colors: { stroke: place % 5 ? undefined : "crimson" } }));
    const response = await fetch(`${service.url}/v1/layout/flow?format=svg`, { method: "POST", body: JSON.stringify({ nodes, edges, options }) });
    const page = await openPage(browser, `${service.url}/healthz`);
    await page.goto("about:blank");
    await page.setContent(await response.text());
    const sticking = await page.locator(".node text").evaluateAll((lines) =>
      lines.filter((line) => {
        const [{ x, width }, baseline, size] = [line.getBBox(), line.y.baseVal[0].value, parseFloat(getComputedStyle(line).fontSize)];
        const corners = [x, x + width].flatMap((side) => [baseline - 0.8 * size, baseline + 0.2 * size].map((y) => new DOMPoint(side, y)));
        return !corners.every((corner) => line.parentNode.querySelector(".outline").isPointInFill(corner));
      }).map((line) => line.textContent),
    );
    assert.deepEqual(sticking, []);
    assert.equal(await page.locator(".node text").first().evaluate((line) => getComputedStyle(line).fontSize), `${options.fontSize ?? 14}px`);
    await shoot(page, `labels-${options.theme ?? "light"}`);
  });
}
