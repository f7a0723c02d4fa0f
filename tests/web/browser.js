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

/** A tab with the network off. Starting one is slow, so a tab shows file after file. */
export function newTab(browser, options = {}) {
  return browser.newPage({ offline: true, viewport: { width: 1280, height: 800 }, ...options });
}

/** Runs `use` on a file, and collects every complaint and every other file asked for. */
export async function visit(page, file, use) {
  const [url, complaints, requests] = [pathToFileURL(file).href, [], []];
  const listeners = Object.entries({
    console: (message) => complaints.push(message.text()),
    pageerror: (error) => complaints.push(String(error)),
    request: (own) => own.url() === url || own.url().startsWith("data:") || requests.push(own.url()),
  });
  for (const [event, listener] of listeners) page.on(event, listener);
  try {
    await page.goto(url);
    await page.evaluate(() => document.fonts.ready);
    return { found: await use(page), complaints, requests };
  } finally {
    for (const [event, listener] of listeners) page.off(event, listener);
  }
}
