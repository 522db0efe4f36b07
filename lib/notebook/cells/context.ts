import { HohlraumError } from "../../core/errors.js";
import type { CellServices } from "./compile.js";
import type { Scope } from "./imports.js";
import type { Modules } from "./modules.js";

/** What all the cells of a session have in common. */
export interface Surroundings {
  /** Holds accessors of each cell's local variables. */
  scope: Scope;
  modules: Modules;
  /** Not zero while an interrupt is pending. Another thread may raise it. */
  flag: Int32Array;
  /** How many interrupts there have been. */
  interrupts: number;
}

const RAISED = Int32Array.of(1);

export function interruption(): HohlraumError {
  return new HohlraumError("interrupted", "The cell was interrupted. The variables of earlier cells are kept.");
}

/** Goes by name, since the library may have its own copy of the class. */
export function isInterruption(thrown: unknown): boolean {
  return (
    thrown instanceof Error && thrown.name === "HohlraumError" && "code" in thrown && thrown.code === "interrupted"
  );
}

/** Serves one cell of a session. Its mark is the number of interrupts so far. */
export class CellContext implements CellServices<number> {
  readonly scope: Scope;
  readonly meta: Modules["meta"];
  flag: Int32Array;
  line = 1;
  readonly #surroundings: Surroundings;
  readonly #replaced = new Map<string, PropertyDescriptor | undefined>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.scope = surroundings.scope;
    this.meta = surroundings.modules.meta;
    this.flag = surroundings.flag;
  }

  get mark(): number {
    return this.#surroundings.interrupts;
  }

  load(specifier: string): Promise<object> {
    return this.#surroundings.modules.load(specifier);
  }

  share(name: string, get: () => unknown, set?: (value: unknown) => void): void {
    if (this.flag === RAISED) this.halt();
    this.#replaced.set(name, Object.getOwnPropertyDescriptor(this.scope, name));
    Object.defineProperty(this.scope, name, { get, set, configurable: true, enumerable: true });
  }

  /** Passes on the value of an `await`, unless an interrupt came since it began. */
  resume<Value>(interruptsBefore: number, value: Value): Value {
    if (interruptsBefore !== this.mark || this.flag[0]) this.halt();
    return value;
  }

  halt(): never {
    throw interruption();
  }

  /** Ends the cell's loops for good, even those that catch errors. */
  abandon(): void {
    this.flag = RAISED;
  }

  /** Gives the names that the cell declared their earlier meanings. */
  withdraw(): void {
    for (const [name, earlier] of this.#replaced) {
      if (earlier) Object.defineProperty(this.scope, name, earlier);
      else Reflect.deleteProperty(this.scope, name);
    }
  }
}
