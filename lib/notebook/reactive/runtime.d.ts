// The part of Observable's runtime that is used here. The package has no types of its own.
declare module "@observablehq/runtime" {
  export interface Observer {
    pending(): void;
    fulfilled(): void;
    /** `input` names the variable that has failed, if it is not this one. */
    rejected(error: { input?: string }): void;
  }

  export interface Variable {
    define(name: string, inputs: string[], definition: (...values: never[]) => unknown): void;
    delete(): void;
  }

  export interface Module {
    /** A variable is computed only if it, or one that depends on it, has an observer. */
    variable(observer?: Observer): Variable;
  }

  export class Runtime {
    module(): Module;
  }
}
