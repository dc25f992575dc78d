// Puts the engines, the editor and the views into one file. `../build` runs this last.

import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const MOST_BYTES = 3_000_000, VIEWS = "../render/src/page", TARGET = "../../target";

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

/** @param {string} entry @param {Record<string, string>} define */
function bundle(entry, define) {
  const loader = Object.fromEntries([".rung", ".lam", ".lc", ".txt"].map((ending) => [ending, /** @type {const} */ ("text")]));
  const { outputFiles, metafile } = buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, metafile: true, format: "iife", define, loader });
  const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const licences = new Set([...packages].map((folder) => read(`${folder}/${readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))}`)));
  return [...licences].map((text) => `/*\n${text}*/\n`).join("") + outputFiles[0].text;
}

const engines = gzipSync(readFileSync(`${TARGET}/web/bound/rungs_web_bg.wasm`), { level: 9 }).toString("base64");
const script = bundle("page/main.js", { WORKER: JSON.stringify(bundle("page/worker.js", {})) });
/** @type {Record<string, string>} */
const parts = {
  "/*STYLE*/": read(`${VIEWS}/views.css`) + read("page/playground.css") + read("page/quiz.css"),
  "<!--VIEWS-->": read(`${VIEWS}/views.html`).replace("<!--MORE-->", read("page/reduction.html")),
  "<!--HELP-->": read("page/help.html"),
  "/*ENGINES*/": engines,
  "/*SCRIPT*/": script.replaceAll("<!--", "\\x3c!--"),
};
const page = read("page/index.html").replace(/\/\*[A-Z]+\*\/|<!--[A-Z]+-->/g, (name) => parts[name]);

const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES) throw new Error(`the playground has ${bytes} bytes, which is over ${MOST_BYTES}`);
mkdirSync(`${TARGET}/playground`, { recursive: true });
writeFileSync(`${TARGET}/playground/index.html`, page);
console.log(`wrote target/playground/index.html, of ${(bytes / 1e6).toFixed(2)} MB`);
