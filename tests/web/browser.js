// Headless Chromium, found on PATH or in CHROMIUM.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export function launch() {
  const folders = process.env.PATH.split(delimiter);
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((own) => join(own, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("no Chromium on PATH; set CHROMIUM");
  return chromium.launch({ executablePath });
}

/** Opens a file with the network off, and collects every complaint and every other file asked for. */
export async function open(browser, file, options = {}) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 800 }, ...options });
  const [url, complaints, requests] = [pathToFileURL(file).href, [], []];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("request", (own) => own.url() === url || own.url().startsWith("data:") || requests.push(own.url()));
  await page.goto(url);
  await page.evaluate(() => document.fonts.ready);
  return { page, complaints, requests };
}
