// The entry of a reactive page's engine. It runs in a Web Worker, or in a thread of Node to rehearse an export.
import { mount } from "./formats/files.engine.js";
import * as library from "./index.js";
import { diskOf } from "./notebook/reactive/disks.js";
import { Files } from "./notebook/reactive/files.js";
import { installGlobals, reportStray } from "./notebook/reactive/globals.js";
import { Graph } from "./notebook/reactive/graph.js";
import type { Disk, FromEngine, ToEngine } from "./notebook/reactive/messages.js";
import { Modules } from "./notebook/reactive/modules.js";
import { Run } from "./notebook/reactive/run.js";

export { reportStray };

export function startEngine(disk: Disk, remedy: string, post: (message: FromEngine) => void, width?: number): Graph {
  const files = new Files(disk, remedy, () => Run.current);
  mount(files);
  installGlobals(files);
  return new Graph(new Modules(library, files), post, width);
}

if ("importScripts" in globalThis) {
  const post = (message: FromEngine): void => postMessage(message);
  let graph: Graph;
  addEventListener("message", ({ data }: MessageEvent<ToEngine>) => {
    if (data.type === "open")
      (graph = startEngine(...diskOf(data.folder), post, data.width)).open(data.cells, data.moves);
    else if (data.type === "cells") graph.update(data.cells);
    else graph.move(data);
  });
  for (const type of ["error", "unhandledrejection"] as const) {
    addEventListener(type, (event) => {
      event.preventDefault();
      reportStray("reason" in event ? event.reason : event.error);
    });
  }
}
