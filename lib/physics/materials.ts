import table from "../../data/emissivities.json" with { type: "json" };

/** The emissivity of each material that a wall may name. */
export const materials: Readonly<Record<string, number>> = Object.freeze(table.emissivities);

/** The emissivity of a material, in British or American spelling, in any case and with its words in any order. */
export function materialEmissivity(name: string): number | undefined {
  return Object.entries(materials).find(([material]) => canonical(material) === canonical(name))?.[1];
}

function canonical(name: string): string {
  const british = name.toLowerCase().replaceAll("oxidized", "oxidised").replaceAll("aluminum", "aluminium");
  return (british.match(/[^\s,_()-]+/g) ?? []).sort().join(" ");
}
