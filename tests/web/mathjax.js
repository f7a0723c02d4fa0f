// Renders Markdown files as a notebook does, and prints what MathJax made of each as JSON.

import { readFileSync, writeFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { launch, newTab, visit } from "./browser.js";

function toHtml(markdown, extensions) {
  const { escapeHtml } = new MarkdownIt().utils;
  const formulas = [];
  const guarded = markdown.replace(/^\$\$\n[^]*?\n\$\$$|\$[^$\n]+\$/gm, (own) => `@@${formulas.push(own) - 1}@@`);
  const body = new MarkdownIt({ html: true }).render(guarded).replace(/@@(\d+)@@/g, (_, index) => escapeHtml(formulas[index]));
  // Without `noundefined`, an unknown command is an error and not just red.
  const settings = {
    loader: { load: extensions.map((name) => `[tex]/${name}`) },
    tex: { inlineMath: [["$", "$"]], packages: { "[+]": extensions, "[-]": ["noundefined"] } },
  };
  const script = new URL("node_modules/mathjax/es5/tex-svg.js", import.meta.url);
  const html = `<!DOCTYPE html><meta charset="utf-8"><script>MathJax = ${JSON.stringify(settings)}</script>
    <script src="${script}"></script><body>${body}</body>`;
  return { html, formulas: formulas.length };
}

/** Runs in the page. */
async function rendering() {
  await MathJax.startup.promise;
  const errors = [...document.querySelectorAll("[data-mjx-error]")].map((own) => own.dataset.mjxError);
  const rendered = document.querySelectorAll("body > * > mjx-container > svg").length;
  const tags = [...new Set([...document.querySelectorAll("body > *, body > * > *")].map((own) => own.localName))];
  return { errors, rendered, text: document.body.textContent, tags };
}

const browser = await launch();
const [page, results] = [await newTab(browser), []];
for (const file of process.argv.slice(2)) {
  for (const extensions of [[], ["textmacros"]]) {
    const { html, formulas } = toHtml(readFileSync(file, "utf8"), extensions);
    const copy = `${file}.${extensions.length}.html`;
    writeFileSync(copy, html);
    const { found, complaints } = await visit(page, copy, () => page.evaluate(rendering));
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${file}.png`, fullPage: true });
    results.push({ file, formulas, ...found, errors: [...found.errors, ...complaints] });
  }
}
await browser.close();
console.log(JSON.stringify(results));
