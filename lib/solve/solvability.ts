// Problems that have no answer.
import { extent, leastBy, range } from "../core/arrays.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { HohlraumError } from "../core/errors.js";
import { formatNumber, quoted } from "../core/words.js";
import { spaceOfFace } from "../mesh/mesh.js";
import { describeCell, describeFace } from "../mesh/places.js";
import { RANGES } from "../physics/settings.js";
import type { Problem } from "./problem.js";
import type { Solution } from "./steady.js";

/** Refuses a problem in which heat has no way out, or some space has nothing to set its temperature. */
export function checkSolvable(problem: Problem): void {
  const { mesh, walls, medium } = problem;
  const trapped = walls.nodes.find(({ balance: b }) => b.emittingArea === 0 && b.conductance === 0 && b.supply !== 0);
  if (trapped) {
    throw new HohlraumError(
      "no-solution",
      `Heat is supplied or drawn at ${describeFace(mesh, trapped.faces[0])}, where the emissivity is 0 and there is no ` +
        "convection to carry it. Give the wall an emissivity above 0, or convection.",
    );
  }
  const clear = medium.heatSource.mean.findIndex((source, cell) => source !== 0 && medium.absorption.mean[cell] === 0);
  if (clear >= 0) {
    throw new HohlraumError(
      "no-solution",
      `There is a heatSource of ${formatNumber(medium.heatSource.mean[clear])} W/m³ in ${describeCell(mesh, clear)}, ` +
        "where the absorption is 0, so the medium cannot radiate it. Give the medium an absorption above 0.",
    );
  }
  checkAnchored(problem);
}

/** Spaces exchange heat through the walls that they share. Each such group needs one thing of known temperature. */
function checkAnchored({ mesh, walls, medium }: Problem): void {
  const { faces, cells, geometry } = mesh;
  const spaceOf = (face: number): number => spaceOfFace(mesh, face);
  const ANCHOR = extent(range(faces.count).map(spaceOf))[1] + 1;
  const linked = new DisjointSets(ANCHOR + 1);
  const emits = (face: number): boolean => walls.properties.emissivity.mean[face] > 0;

  const given = new Set(range(faces.count).filter(emits));
  for (const node of walls.nodes) {
    const emitting = node.faces.filter(emits);
    for (const face of emitting) {
      given.delete(face);
      linked.join(spaceOf(face), node.balance.conductance > 0 ? ANCHOR : spaceOf(emitting[0]));
    }
  }
  for (const face of given) linked.join(spaceOf(face), ANCHOR);
  for (let cell = medium.isGiven.indexOf(1); cell >= 0; cell = medium.isGiven.indexOf(1, cell + 1)) {
    if (medium.absorption.mean[cell] > 0) linked.join(cells.space[cell], ANCHOR);
  }

  const adrift = range(faces.onWalls).filter((face) => linked.groupOf(spaceOf(face)) !== linked.groupOf(ANCHOR));
  if (adrift.length === 0) return;
  const names = quoted([...new Set(adrift.map((face) => geometry.walls[faces.wall[face]].name))]);
  throw new HohlraumError(
    "no-solution",
    `Nothing fixes a temperature in the space bounded by ${names}, so it has no steady state, or any number of them. ` +
      "Give a temperature, an exterior or convection to a wall there whose emissivity is above 0, or a temperature " +
      "to an absorbing medium.",
  );
}

/** Refuses a solution in which something is colder than 0 K, or so hot that its net flux is lost in rounding. */
export function checkTemperatures({ problem, operator, response, state }: Solution): void {
  const { mesh, walls, medium } = problem;
  const { faces, cells, terms } = operator.layout;
  const allowance = 1e-9 * state.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const refuse = (place: string, remedy: string): never => {
    const fault = `More heat is drawn at ${place} than can arrive there, even at 0 K.`;
    throw new HohlraumError("no-solution", `${fault} Draw less, ${remedy}.`);
  };

  const { upper } = RANGES.temperature;
  const hottest = walls.nodes.find((_, node) => response.nodes[node].temperature > upper);
  if (hottest) {
    const fault = `To shed the heat that is supplied, ${describeFace(mesh, hottest.faces[0])} would pass ${formatNumber(upper)} K.`;
    throw new HohlraumError("too-large", `${fault} Supply less, or cool the enclosure more.`);
  }

  const deficits = walls.nodes.map(({ balance }, node) =>
    balance.supply < 0 ? response.nodes[node].shortfall / balance.emittingArea || 0 : 0,
  );
  if (deficits.some((deficit) => deficit > allowance)) {
    const {
      faces: [face],
    } = walls.nodes[leastBy(range(deficits.length), (node) => -deficits[node])];
    refuse(describeFace(mesh, face), "heat the enclosure more, or give the wall a temperature or a minTemperature");
  }
  for (let cell = 0; terms > 0 && cell < cells; cell++) {
    if (medium.heatSource.mean[cell] >= 0 || response.power[faces + cell] >= -allowance) continue;
    refuse(describeCell(mesh, cell), "or heat the enclosure more");
  }
}
