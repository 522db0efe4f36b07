// The built engine of a reactive page in a thread of Node, spoken to as a page speaks to it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { parseHTML } from "linkedom";
import { expect, onTestFinished, vi } from "vitest";
import { prepareCell } from "../../lib/notebook/prepare.js";
import { ROOT } from "./notebooks.js";

const AS_WEB_WORKER = `
const { parentPort, workerData } = require("node:worker_threads");
Object.assign(globalThis, {
  importScripts() {},
  postMessage: (message) => parentPort.postMessage(message),
  addEventListener: (type, listen) => type === "message" && parentPort.on("message", (data) => listen({ data })),
});
(0, eval)(workerData);`;

const plain = (html) => parseHTML(`<html><body>${html}</body></html>`).document.body.textContent.trim();

/** Opens cells, given as sources by id. `files` are texts by path. */
export function openEngine(sources, files = {}) {
  const worker = new Worker(AS_WEB_WORKER, {
    eval: true,
    workerData: readFileSync(join(ROOT, "dist/page/engine.js"), "utf8"),
  });
  onTestFinished(() => worker.terminate());
  const [cells, runs] = [{}, []];
  let [unheard, isIdle] = [0, false];
  worker.on("message", (message) => {
    if (message.type === "heard") unheard--;
    if (message.type === "idle") isIdle = unheard === 0;
    if (message.type !== "cell") return;
    if (message.state === "running" && cells[message.cell]?.state !== "running") runs.push(message.cell);
    cells[message.cell] = { ...message, outputs: message.outputs ?? cells[message.cell]?.outputs ?? [] };
  });
  const send = (message) => {
    [unheard, isIdle] = [unheard + 1, false];
    worker.postMessage(message);
  };
  const prepared = (given) => Object.entries(given).map(([id, source], index) => prepareCell(id, index + 1, source));
  const carried = Object.fromEntries(Object.entries(files).map(([path, text]) => [`bytes ${path}`, btoa(text)]));
  send({ type: "open", folder: { carried }, cells: prepared(sources), moves: [] });

  const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });
  return {
    cells,
    until,
    /** A cell's outputs as text, without its provenance. */
    text: (id) =>
      cells[id].outputs.flatMap(({ html }) => (html && !html.startsWith("<details") ? plain(html) : [])).join("\n"),
    edit: (given) => send({ type: "cells", cells: prepared(given) }),
    move(cell, label, setting) {
      send({
        type: "move",
        cell,
        key: cells[cell].outputs.find(({ control }) => control?.label === label).key,
        setting,
      });
    },
    /** Waits for the end of all work, and gives the cells that have run since the last call, in order. */
    async settled() {
      await until(() => expect(isIdle).toBe(true));
      return runs.splice(0);
    },
  };
}
