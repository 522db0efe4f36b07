// The page's end of an engine. It knows all that the engine has been told, so that it can replace one that is stuck.
import type { CellNews, FolderAccess, FromEngine, Move, PreparedCell, ToEngine } from "../reactive/messages.js";
import { messageOf, unpackText } from "./dom.js";

/** The milliseconds for which an engine may leave a message unheard. Only a loop without an `await` makes it do so. */
const PATIENCE = 4000;

/** Once inputs have moved, an engine is `behind` until it has heard all: it has yet to say which outputs are stale. */
export type EngineState = "idle" | "busy" | "behind";

export interface Listener {
  /** The pixels that an output may fill. */
  width(): number;
  onCell(news: CellNews): void;
  onState(state: EngineState): void;
  /** The engine cannot run at all. */
  onFailure(message: string): void;
}

export class Link {
  readonly #script: Promise<Blob>;
  readonly #folder: FolderAccess;
  readonly #listener: Listener;
  readonly #moves = new Map<string, Move>();
  #cells: readonly PreparedCell[] = [];
  #engine: Promise<Worker | undefined> | undefined;
  #unheard = 0;
  #hasStarted = false;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  /** The engine starts with the first cells. */
  constructor(packedEngine: string, folder: FolderAccess, listener: Listener) {
    this.#script = (async () => new Blob([await unpackText(packedEngine)], { type: "text/javascript" }))();
    this.#folder = folder;
    this.#listener = listener;
  }

  setCells(cells: readonly PreparedCell[], patience = PATIENCE): void {
    this.#cells = cells;
    this.#send({ type: "cells", cells }, patience);
  }

  move(move: Move): void {
    this.#moves.set(`${move.cell} ${move.key}`, move);
    this.#send({ type: "move", ...move }, PATIENCE);
  }

  /** Ends all work. The next message starts a new engine, with the inputs where they are. */
  close(): void {
    void this.#engine?.then((worker) => worker?.terminate());
    this.#engine = undefined;
    this.#stopWatching();
  }

  #send(message: ToEngine, patience: number): void {
    this.#listener.onState(this.#moves.size > 0 ? "behind" : "busy");
    if (!this.#engine) {
      this.#start();
      return;
    }
    this.#unheard++;
    void this.#engine.then((worker) => worker?.postMessage(message));
    // Starting takes as long as the machine needs.
    if (this.#hasStarted) this.#watch(patience);
  }

  #watch(patience: number): void {
    this.#watchdog ??= setTimeout(() => {
      this.close();
      this.#start();
    }, patience);
  }

  #start(): void {
    const opening: ToEngine = {
      type: "open",
      width: this.#listener.width(),
      folder: this.#folder,
      cells: this.#cells,
      moves: [...this.#moves.values()],
    };
    const fail = (reason: string): undefined => {
      const remedy = "It needs Web Workers and WebAssembly, as in any browser since 2023.";
      this.#listener.onFailure(`The solver cannot run in this page (${reason}). ${remedy}`);
    };
    [this.#unheard, this.#hasStarted] = [1, false];
    const engine: Promise<Worker | undefined> = this.#script
      .then((script) => {
        const worker = new Worker(URL.createObjectURL(script), { name: "hohlraum engine" });
        worker.onmessage = ({ data }: MessageEvent<FromEngine>) => this.#engine === engine && this.#receive(data);
        worker.onerror = ({ message }) => fail(message || "its worker could not start");
        worker.postMessage(opening);
        return worker;
      })
      .catch((error: unknown) => fail(messageOf(error)));
    this.#engine = engine;
  }

  #receive(message: FromEngine): void {
    if (message.type === "cell") this.#listener.onCell(message);
    else if (message.type === "heard") this.#noteHeard();
    else if (this.#unheard === 0) this.#listener.onState("idle");
  }

  #noteHeard(): void {
    this.#hasStarted = true;
    this.#stopWatching();
    if (--this.#unheard > 0) this.#watch(PATIENCE);
    else this.#listener.onState("busy");
  }

  #stopWatching(): void {
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
  }
}
