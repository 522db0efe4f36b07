// Runs the Gmsh that is on the PATH, in a temporary folder.
import { spawn, spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HohlraumError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import { GMSH_STAGE, refuseWithoutGmsh, type GmshOutcome } from "./outcome.js";

/** Milliseconds between looks at whether the job was interrupted. */
const PATIENCE = 50;

interface Ending {
  /** Why it did not start. */
  readonly error?: NodeJS.ErrnoException;
  readonly status?: number | null;
  readonly signal?: string | null;
}

/** Meshes a script in three dimensions. */
export async function runGmsh(script: string, job: Job): Promise<GmshOutcome> {
  const run = new Run(script);
  try {
    const child = spawn("gmsh", run.arguments, run.options);
    const ended = new Promise<Ending>((resolve) => {
      child.on("error", (error) => resolve({ error })).on("exit", (status, signal) => resolve({ status, signal }));
    });
    const pause = (): Promise<void> => new Promise((wake) => setTimeout(wake, PATIENCE));
    try {
      while (!(await Promise.race([ended, pause()]))) await job.checkpoint(GMSH_STAGE, 0);
    } finally {
      if (child.pid !== undefined) child.kill("SIGKILL");
      await ended;
    }
    // Ctrl-C in a terminal reaches Gmsh too, and that is no failure of its own.
    await job.checkpoint(GMSH_STAGE, 0);
    return run.outcomeOf(await ended);
  } finally {
    run.remove();
  }
}

/** The same for a figure, which cannot wait. */
export function runGmshNow(script: string): GmshOutcome {
  const run = new Run(script);
  try {
    return run.outcomeOf(spawnSync("gmsh", run.arguments, run.options));
  } finally {
    run.remove();
  }
}

class Run {
  readonly arguments: readonly string[];
  readonly options: { env: NodeJS.ProcessEnv; stdio: ["ignore", "ignore", number] };
  readonly #folder: string;

  constructor(script: string) {
    this.#folder = inTemporaryFolder(() => mkdtempSync(join(tmpdir(), "hohlraum-gmsh-")));
    const [input, output] = [this.#path("space.geo"), this.#path("space.msh")];
    // One thread makes the same mesh each time, and so does a GMSH_HOME without the user's settings.
    this.arguments = [input, "-3", "-nt", "1", "-v", "2", "-format", "msh22", "-bin", "-o", output];
    const log = inTemporaryFolder(() => {
      writeFileSync(input, script);
      return openSync(this.#path("log"), "w");
    }, this.#folder);
    this.options = { env: { ...process.env, GMSH_HOME: this.#folder }, stdio: ["ignore", "ignore", log] };
  }

  outcomeOf({ error, status, signal }: Ending): GmshOutcome {
    if (error) refuseWithoutGmsh(error.code === "ENOENT" ? "is not on the PATH" : `does not start (${error.message})`);
    const lines = readFileSync(this.#path("log"), "utf8")
      .split(/[\r\n]+/)
      .filter(Boolean);
    // The first errors are the cause of the others.
    const errors = lines.flatMap((line) => /^Error\s*: (.+)/.exec(line)?.[1].trim() ?? []);
    if (errors.length > 0) return { failure: errors.slice(0, 2).join("; ") };
    if (status === 0 && existsSync(this.#path("space.msh"))) return { mesh: readFileSync(this.#path("space.msh")) };
    const how = signal ? `was ended by ${signal}` : status ? `exited with code ${status}` : "wrote no mesh";
    return { failure: [`it ${how}`, ...lines.slice(-1)].join(": ") };
  }

  remove(): void {
    closeSync(this.options.stdio[2]);
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #path(name: string): string {
    return join(this.#folder, name);
  }
}

/** If the writing fails, the `folder` that was made for it is removed. */
function inTemporaryFolder<Value>(write: () => Value, folder?: string): Value {
  try {
    return write();
  } catch (cause) {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
    const message = `Cannot write Gmsh's input (${String(cause)}). Set TMPDIR to a folder that you may write.`;
    throw new HohlraumError("file", message, { cause });
  }
}
