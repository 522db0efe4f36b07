// The part of Observable Inputs that is used here. The package has no types of its own.
declare module "@observablehq/inputs" {
  export type Form = HTMLFormElement & { value: number | string | boolean };

  export function range(ends: readonly [number, number], options: object): Form;
  export function select(choices: readonly string[], options: object): Form;
  export function toggle(options: object): Form;
}

declare module "@observablehq/inputs/dist/index.css" {
  const sheet: string;
  export default sheet;
}
