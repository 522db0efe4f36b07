import * as v from "valibot";
import { sum } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { formatNumber } from "../core/words.js";
import { tableOfRows, type Table } from "../display/table.js";
import type { Side } from "../geometry/geometry.js";
import { add, type Point } from "../geometry/vector.js";
import { facesByWall, integrate, type Mesh } from "../mesh/mesh.js";
import { centreOf } from "../mesh/places.js";
import { stationsAlong } from "../result/along-wall.js";
import type { FaceFields } from "../result/fields.js";
import type { Probes, WallProbe } from "../result/probes.js";
import { checked, oneOf, optionsOf, pointIn } from "./checking.js";
import type { SideOptions, WallProfileOptions } from "./options.js";
import { probeTable, samples, WALL_QUANTITIES } from "./probing.js";
import { refuseBack } from "./settings.js";
import { Sheet } from "./sheets.js";
import { describeRange, rateUnit } from "./summaries.js";

/** @internal */
export interface WallSource {
  readonly mesh: Mesh;
  readonly fields: FaceFields;
  readonly probes: () => Probes;
}

const SIDE = optionsOf({ side: v.optional(oneOf(["front", "back"])) });
const PROFILE = optionsOf({ samples });
const SUMMARY = [
  "name",
  "area",
  "heatRate",
  "meanTemperature",
  "meanIncidentFlux",
  "meanRadiativeFlux",
  "meanHeatFlux",
] as const;

/** @internal A row for each wall. */
export const wallTable = (walls: readonly WallResult[]): Table => tableOfRows(walls, SUMMARY);

/** One wall of a result, or one side of it. Where both sides radiate, fluxes and rates are their sum. */
export class WallResult extends Sheet {
  readonly name: string;
  /** The area of one side: m² for each m of depth, or 1 in a slab. */
  readonly area: number;
  /** The heat supplied to it, which is the integral of `heatFlux`: W for each m of depth, or W/m² in a slab. */
  readonly heatRate: number;
  /** K, by area. */
  readonly meanTemperature: number;
  /** W/m² */
  readonly meanIncidentFlux: number;
  readonly meanRadiativeFlux: number;
  readonly meanHeatFlux: number;
  readonly #source: WallSource;
  readonly #wall: number;
  /** The faces that count, and those of them that lie on one side. */
  readonly #faces: readonly number[];
  readonly #oneSide: readonly number[];

  /** @internal */
  constructor(source: WallSource, wall: number, options: unknown) {
    super();
    const { mesh, fields } = source;
    const { size, isBack } = mesh.faces;
    this.name = mesh.geometry.walls[wall].name;
    const { side } = checked(SIDE, options, `Wall "${this.name}"`);
    const isOn = (face: number, wanted: Side): boolean => Boolean(isBack[face]) === (wanted === "back");
    this.#source = source;
    this.#wall = wall;
    this.#faces = facesByWall(mesh)[wall].filter((face) => !side || isOn(face, side));
    this.#oneSide = this.#faces.filter((face) => isOn(face, side ?? "front"));
    if (this.#faces.length === 0) refuseBack(this.name);

    const integral = (values: Float64Array, faces = this.#faces): number => integrate(mesh.faces, faces, values);
    this.area = sum(this.#oneSide.map((face) => size[face]));
    this.heatRate = integral(fields.heatFlux);
    this.meanTemperature = integral(fields.temperature, this.#oneSide) / this.area;
    this.meanIncidentFlux = integral(fields.incidentFlux) / this.area;
    this.meanRadiativeFlux = integral(fields.radiativeFlux) / this.area;
    this.meanHeatFlux = this.heatRate / this.area;
  }

  /** The values at a point of the wall. In a slab the point may be left out. */
  at(point?: Point, options?: SideOptions): WallProbe {
    const { mesh, probes } = this.#source;
    const { side } = checked(SIDE, options ?? {}, `Wall "${this.name}"`);
    if (side) return new WallResult(this.#source, this.#wall, { side }).at(point);
    const only =
      mesh.dimension === 1 && this.#oneSide.length === 1 ? centreOf(mesh, mesh.faces, this.#oneSide[0]) : undefined;
    return probes().onWall(
      this.#faces,
      checked(pointIn(mesh.dimension), point ?? only, `Wall "${this.name}"`, "the probe"),
    );
  }

  /** The values at several points of the wall, with a row for each. */
  probes(points: readonly Point[]): Table {
    const { dimension } = this.#source.mesh;
    const list = checked(v.array(pointIn(dimension), "a list of points"), points, `Wall "${this.name}"`, "points");
    return probeTable(
      list.map((point) => ({ point, values: this.at(point) })),
      dimension,
      WALL_QUANTITIES,
    );
  }

  /** The values at even steps along the wall, which is followed with its front on the left. */
  profile(options: WallProfileOptions = {}): Table {
    const { mesh, probes } = this.#source;
    const count = checked(PROFILE, options, `Wall "${this.name}"`).samples;
    if (mesh.dimension === 1) {
      throw new HohlraumError(
        "unsupported",
        `Wall "${this.name}" is a plate of a slab, and has no profile. Use .at().`,
      );
    }
    const wanted = new Set(this.#faces);
    const rows = stationsAlong(mesh, this.#oneSide, count).map(({ distance, face, point, within }) => ({
      distance,
      point: add(point, mesh.geometry.origin),
      values: probes().onFace(face, within, (side) => wanted.has(side)),
    }));
    return probeTable(rows, mesh.dimension, WALL_QUANTITIES);
  }

  /** Its area, rate and means, as one row. */
  override table(): Table {
    return wallTable([this]);
  }

  override toString(): string {
    const { mesh, fields } = this.#source;
    const temperatures = describeRange(this.#faces.map((face) => fields.temperature[face]));
    // An insulated wall's rate is zero but for rounding.
    const rate = Math.abs(this.heatRate) < 1e-12 * this.area * this.meanIncidentFlux ? 0 : this.heatRate;
    return `${this.name}: ${temperatures} K, ${formatNumber(rate)} ${rateUnit(mesh.geometry)} supplied`;
  }
}
