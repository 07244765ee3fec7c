import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The real binary on a free loopback port. */
export async function startService(...flags) {
  const child = spawn(process.env.HAICHI_BINARY ?? inProject("target/debug/haichi"), ["--listen", "127.0.0.1:0", ...flags]);
  const [line] = await once(createInterface(child.stderr), "line");
  return { url: /http:\S+/.exec(line)[0], stop: () => child.kill() };
}

export function startBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync), args: ["--disable-background-networking"] });
}

/** `page.faults` has its script errors, and any request that left `origins`. */
export async function openPage(browser, url, { origins = [url], ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 820 }, permissions: ["clipboard-read", "clipboard-write"], ...options });
  const page = Object.assign(await context.newPage(), { faults: [] });
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("request", (request) => origins.some((origin) => request.url().includes(origin)) || page.faults.push(request.url()));
  await page.goto(url);
  return page;
}

/** With `SCREENSHOTS` set to a folder, the tests leave pictures there. */
export async function shoot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}
