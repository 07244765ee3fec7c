import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { test } from "node:test";
import { openPage, startBrowser, startService } from "./support.js";

test("the API browser sends requests under a path prefix", async (context) => {
  const [service, browser] = await Promise.all([startService(), startBrowser()]);
  const proxy = createServer((sent, answer) => {
    if (!sent.url.startsWith("/tools/layout/")) return answer.writeHead(404).end();
    const target = service.url + sent.url.slice("/tools/layout".length);
    sent.pipe(request(target, { method: sent.method, headers: sent.headers }, (got) => got.pipe(answer.writeHead(got.statusCode, got.headers))));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  context.after(() => Promise.all([service.stop(), browser.close(), proxy.close()]));

  const base = `http://127.0.0.1:${proxy.address().port}/tools/layout`;
  const page = await openPage(browser, `${base}/docs`, { origins: [base, "data:"] });
  await page.getByText("/v1/layout/tree").click();
  await page.getByRole("button", { name: "Try it out" }).click();
  const [response] = await Promise.all([page.waitForResponse(/v1\/layout/), page.getByRole("button", { name: "Execute" }).click()]);
  assert.deepEqual([response.url(), response.status()], [`${base}/v1/layout/tree`, 200]);
});
