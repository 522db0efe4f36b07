// The library for browsers: one module that fetches nothing, with the script of its Web Workers inside.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const COMMON = { bundle: true, minify: true, platform: "browser", target: "es2022" };

export async function buildForBrowsers() {
  const thread = await build({ ...COMMON, entryPoints: ["lib/worker.browser.ts"], format: "iife", write: false });
  const define = { THREAD_SCRIPT: JSON.stringify(thread.outputFiles[0].text) };
  const library = { entryPoints: ["lib/index.ts"], outfile: "dist/browser.js", format: "esm", define, metafile: true };
  const banner = { js: "/*! Hohlraum, MIT. The notices of the packages within are in browser.licences.txt. */" };
  const { metafile } = await build({ ...COMMON, ...library, banner });
  writeFileSync("dist/browser.licences.txt", noticesOf(metafile));
}

/** The licences of the packages in a bundle ask that their notices go with it. */
function noticesOf({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const texts = readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => readFileSync(join(folder, file), "utf8"));
    return [`== ${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  return notices.join("\n\n");
}
