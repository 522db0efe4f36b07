// The walls on a mesh: what each face is made of, and which faces share a temperature.
import { range } from "../core/arrays.js";
import { facesByWall, NO_TWIN, type Mesh } from "../mesh/mesh.js";
import type { SampledField } from "../mesh/sampled-field.js";
import { meanOf } from "../mesh/stencil.js";
import { emissivePower } from "../physics/black-body.js";
import {
  RANGES,
  type Finish,
  type Property,
  type Settings,
  type ThermalCondition,
  type WallSettings,
} from "../physics/settings.js";
import type { SurfaceBalance } from "../physics/surface-balance.js";
import { bySheet, bySide } from "./two-sided.js";
import { Sampler, weighByEmission, type Group } from "./sampling.js";

/** What the faces are made of. The thermal condition of a two-sided wall is held by its front. */
export interface FaceProperties {
  readonly emissivity: SampledField;
  /** The very same field as the emissivity, unless some wall has its own. */
  readonly absorptivity: SampledField;
  readonly specularity: SampledField;
  /** K, where it is given. */
  readonly temperature: SampledField;
  /** W/m², where it is given. */
  readonly heatFlux: SampledField;
  /** W/(m² K) and K. */
  readonly convectionCoefficient: SampledField;
  readonly fluidTemperature: SampledField;
  /** K, W/(m K) and m. The thickness is 0 where there is no exterior. */
  readonly exteriorTemperature: SampledField;
  readonly conductivity: SampledField;
  readonly thickness: SampledField;
}

/** Faces with one unknown temperature: a face, the two sides of a thin wall, or a whole wall with a given heat rate. */
export interface ThermalNode {
  readonly wall: number;
  readonly faces: readonly number[];
  readonly balance: SurfaceBalance;
}

export interface Walls {
  readonly properties: FaceProperties;
  /** n²σT⁴ of each face whose temperature is given, in W/m². */
  readonly givenPower: Float64Array;
  readonly nodes: readonly ThermalNode[];
}

/** A face, as much of its area as counts, and how to read its properties: as means, or at a point. */
export interface Piece {
  readonly face: number;
  readonly area: number;
  read(field: SampledField): number;
}

interface WallGroup extends Group {
  readonly settings: WallSettings;
}

export function sampleWalls(mesh: Mesh, settings: Settings): Walls {
  const { faces, geometry } = mesh;
  const sampler = new Sampler(mesh, "face");
  const groups = facesByWall(mesh).map((elements, wall): WallGroup => ({
    place: `Wall "${geometry.walls[wall].name}"`,
    elements,
    settings: settings.walls[wall],
  }));
  const temperature = settings.surroundingsTemperature;
  const surroundings: WallGroup = {
    place: "The surroundings",
    elements: range(faces.count).slice(faces.onWalls),
    settings: { condition: { kind: "temperature", temperature }, front: {}, back: {} },
  };
  const properties = sampleProperties(mesh, sampler, [...groups, surroundings]);

  // What is emitted goes with the mean of T⁴, and not with the mean of T.
  const power = (sample: number): number => emissivePower(sample, settings.refractiveIndex);
  const givenPower = properties.temperature.mean.map((_, face) => {
    const front = frontOf(mesh, face);
    const samples = properties.temperature.samplesIn(front);
    if (!samples) return power(properties.temperature.mean[front]);
    const stencil = sampler.stencilOf(face);
    const powers = (front === face ? samples : samples.toReversed()).map(power);
    return meanOf(stencil, weighByEmission(stencil, powers, properties.emissivity.samplesIn(face)));
  });

  const nodes = groups.flatMap((group, wall) =>
    sharingTemperature(mesh, group).map((shared): ThermalNode => {
      const pieces = shared.map((face): Piece => ({ face, area: faces.size[face], read: (field) => field.mean[face] }));
      return { wall, faces: shared, balance: balanceOf(mesh, properties, group.settings, pieces) };
    }),
  );
  return { properties, givenPower, nodes };
}

export function frontOf({ faces }: Mesh, face: number): number {
  return faces.isBack[face] ? faces.twin[face] : face;
}

/** A face, with its twin if it has one. */
export function bothSides({ faces }: Mesh, face: number): number[] {
  return faces.twin[face] === NO_TWIN ? [face] : [face, faces.twin[face]];
}

function sharingTemperature(mesh: Mesh, { elements, settings }: WallGroup): (readonly number[])[] {
  if (settings.condition?.kind === "temperature") return [];
  if (settings.condition?.kind === "heatRate") return [elements];
  return elements.filter((face) => !mesh.faces.isBack[face]).map((face) => bothSides(mesh, face));
}

/** The heat balance of pieces of a wall that have one temperature. */
export function balanceOf(
  mesh: Mesh,
  properties: FaceProperties,
  settings: WallSettings,
  pieces: readonly Piece[],
): SurfaceBalance {
  let [emittingArea, absorbingArea, conductance] = [0, 0, 0];
  let supply = settings.condition?.kind === "heatRate" ? settings.condition.heatRate : 0;
  for (const piece of pieces) {
    const convection = piece.area * piece.read(properties.convectionCoefficient);
    emittingArea += piece.area * piece.read(properties.emissivity);
    absorbingArea += piece.area * piece.read(properties.absorptivity);
    conductance += convection;
    supply += convection * piece.read(properties.fluidTemperature);
    if (mesh.faces.isBack[piece.face]) continue;

    const thickness = piece.read(properties.thickness);
    const conduction = thickness > 0 ? (piece.area * piece.read(properties.conductivity)) / thickness : 0;
    conductance += conduction;
    supply += conduction * piece.read(properties.exteriorTemperature) + piece.area * piece.read(properties.heatFlux);
  }
  const { minTemperature = -Infinity, maxTemperature = Infinity } = settings;
  return { emittingArea, absorbingArea, conductance, supply, lowest: minTemperature, highest: maxTemperature };
}

/** A plane of symmetry is an insulated, perfect mirror. */
const MIRROR: Finish = { emissivity: 0, specularity: 1 };

function sampleProperties(mesh: Mesh, sampler: Sampler, walls: readonly WallGroup[]): FaceProperties {
  const { faces } = mesh;
  const groups = walls.map((wall) => bySide(mesh, wall));
  const fronts = walls.map((wall) => bySheet(mesh, wall));
  const finish = ({ settings }: WallGroup, face: number): Finish =>
    settings.condition?.kind === "symmetry" ? MIRROR : faces.isBack[face] ? settings.back : settings.front;
  const given = <Kind extends ThermalCondition["kind"]>({ settings: { condition } }: WallGroup, kind: Kind) =>
    condition?.kind === kind ? (condition as Extract<ThermalCondition, { kind: Kind }>) : undefined;
  const { temperature, share, signed, coefficient, positive } = RANGES;
  const emissivityOf = (group: WallGroup, face: number): Property => finish(group, face).emissivity ?? 1;
  const absorptivityOf = (group: WallGroup, face: number): Property =>
    finish(group, face).absorptivity ?? emissivityOf(group, face);
  const emissivity = sampler.field("emissivity", share, groups, emissivityOf);
  const absorbsApart = walls.some(
    ({ settings: { front, back } }) => (front.absorptivity ?? back.absorptivity) !== undefined,
  );
  return {
    emissivity,
    absorptivity: absorbsApart ? sampler.field("absorptivity", share, groups, absorptivityOf) : emissivity,
    specularity: sampler.field("specularity", share, groups, (group, face) => finish(group, face).specularity),
    convectionCoefficient: sampler.field(
      "convection.coefficient",
      coefficient,
      groups,
      (group, face) => finish(group, face).convection?.coefficient,
    ),
    fluidTemperature: sampler.field(
      "convection.temperature",
      temperature,
      groups,
      (group, face) => finish(group, face).convection?.temperature,
    ),
    temperature: sampler.field("temperature", temperature, fronts, (group) => given(group, "temperature")?.temperature),
    heatFlux: sampler.field("heatFlux", signed, fronts, (group) => given(group, "heatFlux")?.heatFlux),
    exteriorTemperature: sampler.field(
      "exterior.temperature",
      temperature,
      fronts,
      (group) => given(group, "exterior")?.temperature,
    ),
    conductivity: sampler.field(
      "exterior.conductivity",
      coefficient,
      fronts,
      (group) => given(group, "exterior")?.conductivity,
    ),
    thickness: sampler.field("exterior.thickness", positive, fronts, (group) => given(group, "exterior")?.thickness),
  };
}
