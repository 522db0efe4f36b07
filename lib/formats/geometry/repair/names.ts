// Gives each element one name, and each wall and region a name of its own.
import { quoted } from "../../../core/words.js";
import type { NamedElements } from "../../../geometry/drawing.js";
import { DEFAULT_REGION, SURROUNDINGS } from "../../../geometry/geometry.js";
import { cornersFrom } from "../../../geometry/space/polygons.js";
import { finalName, type Element } from "../raw-mesh.js";

/** The wall of the faces that the file does not name. */
const UNNAMED = "unnamed";

export function unusedName(name: string, taken: ReadonlySet<string>, number = 2): string {
  let unused = name;
  while (taken.has(unused)) unused = `${name} ${number++}`;
  return unused;
}

/** An element in several groups goes to the smallest, so "top" wins over "all walls". `taken` has the names in use. */
export function named(
  elements: readonly Element[],
  kind: "wall" | "region",
  taken: Set<string>,
  notes: string[],
): NamedElements {
  const sizes = new Map<string, number>();
  for (const { names } of elements) for (const name of names) sizes.set(name, (sizes.get(name) ?? 0) + 1);
  const sizeOf = (name: string): number => sizes.get(name) ?? 0;
  const [groups, losers] = [new Map<string, number>(), new Set<string>()];
  const group = Int32Array.from(elements, ({ names }) => {
    const chosen = names.length === 0 ? "" : names.reduce((best, name) => (sizeOf(name) < sizeOf(best) ? name : best));
    for (const name of names) if (name !== chosen) losers.add(finalName(name, kind));
    if (!groups.has(chosen)) groups.set(chosen, groups.size);
    return groups.get(chosen) ?? 0;
  });
  if (losers.size > 0)
    notes.push(`An element in several groups went to the smallest, and so left ${quoted([...losers])}.`);

  const wanted = [...groups.keys()].map((name) => finalName(name, kind));
  const reserved = new Set([...taken, ...wanted, SURROUNDINGS]);
  const names = wanted.map((name) => {
    const isFree = name !== "" && name !== SURROUNDINGS && !taken.has(name);
    const own = isFree ? name : unusedName(name || (kind === "wall" ? UNNAMED : DEFAULT_REGION), reserved);
    if (name !== "" && !isFree) notes.push(`The ${kind} "${name}" is called "${own}" here, since its name is taken.`);
    taken.add(own);
    reserved.add(own);
    return own;
  });
  const hyphenated = names.filter((name) => /[\u2010-\u2012]/.test(name));
  if (hyphenated.length > 0)
    notes.push(`The hyphens in ${quoted(hyphenated, 3)} are not those of a keyboard: copy these names.`);
  const nameless = groups.get("");
  if (nameless !== undefined && (kind === "wall" || names.length > 1)) {
    const count = group.filter((own) => own === nameless).length;
    const subject = kind === "wall" ? "boundary faces" : "cells";
    notes.push(`The ${subject} without a name, ${count} of ${group.length}, form the ${kind} "${names[nameless]}".`);
  }
  return { ...cornersFrom(elements.map(({ corners }) => corners)), group, names };
}

/** The names of the groups that some elements are in, for a note. */
export function namesIn({ group, names }: NamedElements, elements: Iterable<number>): string {
  return quoted([...new Set(Array.from(elements, (element) => names[group[element]]))]);
}
