import type { MessagePort } from "node:worker_threads";
import type { Outcome } from "../lib/notebook/cells/session.js";
import type { Checker } from "./checker.js";
import type { Command, Report } from "./messages.js";
import type { Publisher } from "./publisher.js";
import type { Request } from "./wire.js";

/** Milliseconds that a cell has to notice an interrupt, before a signal breaks into it. */
const PATIENCE = 500;

/** Checks each cell's types, has the main thread run it, and publishes what comes of it. */
export class Executor {
  readonly #main: MessagePort;
  readonly #flag: Int32Array;
  readonly #checker: Checker;
  readonly #publisher: Publisher;
  #count = 0;
  #finish?: (outcome: Outcome) => void;
  #escalation?: NodeJS.Timeout;

  constructor(main: MessagePort, flag: Int32Array, checker: Checker, publisher: Publisher) {
    this.#main = main;
    this.#flag = flag;
    this.#checker = checker;
    this.#publisher = publisher;
    main.on("message", (report: Report) => {
      if (report.kind === "done") this.#finish?.(report.outcome);
      else publisher.add(report);
    });
  }

  /** Returns the content of the `execute_reply`. */
  async execute(request: Request): Promise<{ status: "ok" | "error" }> {
    const { code = "", silent = false, store_history = true } = request.content;
    if (store_history && !silent) this.#count++;
    const count = { execution_count: this.#count };
    this.#publisher.begin(request);
    this.#publisher.publish("execute_input", { code, ...count });
    const { error, result } = code.trim() ? await this.#checkAndRun(code) : ({} as Outcome);
    if (result) this.#publisher.publish("execute_result", { data: result, metadata: {}, ...count });
    if (error) this.#publisher.publish("error", error);
    this.#publisher.flush();
    const details = { ...count, ...(error ?? { payload: [], user_expressions: {} }) };
    return { status: error ? "error" : "ok", ...details };
  }

  /** The command reaches a cell that waits, the flag one that loops, and the signal one that is stuck in other code. */
  interrupt(): void {
    if (!this.#finish) return;
    Atomics.store(this.#flag, 0, 1);
    this.#command({ kind: "interrupt" });
    // On Windows, a process that is sent a signal ends.
    if (process.platform === "win32") return;
    this.#escalation ??= setTimeout(() => process.kill(process.pid, "SIGINT"), PATIENCE);
  }

  exit(): void {
    this.#command({ kind: "exit" });
  }

  async #checkAndRun(source: string): Promise<Outcome> {
    const verdict = this.#checker.check(source, this.#count);
    if ("error" in verdict) return verdict;
    const outcome = await new Promise<Outcome>((finish) => {
      this.#finish = finish;
      this.#command({ kind: "run", source, number: this.#count });
    });
    clearTimeout(this.#escalation);
    this.#finish = this.#escalation = undefined;
    if (!outcome.error) verdict.accept();
    return outcome;
  }

  #command(command: Command): void {
    this.#main.postMessage(command);
  }
}
