import * as v from "valibot";
import { range, sum } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { formatEstimate } from "../core/words.js";
import type { Table } from "../display/table.js";
import type { Side } from "../geometry/geometry.js";
import { add, between, distance, type Point } from "../geometry/vector.js";
import { facesByWall, integrate } from "../mesh/mesh.js";
import { centreOf } from "../mesh/places.js";
import { stationsAlong } from "../result/along-wall.js";
import type { Probes, WallProbe } from "../result/probes.js";
import type { Reading } from "../result/reading.js";
import { errorsOf, withErrors, type StandardErrors } from "../result/standard-errors.js";
import { checked, oneOf, optionsOf, pointIn } from "./checking.js";
import type { ProfileOptions, SideOptions } from "./options.js";
import { probeTable, samples, tableWithErrors, WALL_QUANTITIES } from "./probing.js";
import { readNormals, type NormalIntensity } from "./sensors/normal-intensity.js";
import type { NormalIntensityOptions } from "./sensors/options.js";
import { refuseBack } from "./settings.js";
import { Sheet } from "./sheets.js";
import { describeRange, rateUnit } from "./summaries.js";

const SIDE = optionsOf({ side: v.optional(oneOf(["front", "back"])) });
const PROFILE = optionsOf({ samples });
const LINE = optionsOf({ from: pointIn(3), to: pointIn(3), samples });
const TOTALS = ["heatRate", "meanTemperature", "meanIncidentFlux", "meanRadiativeFlux", "meanHeatFlux"] as const;

/** @internal A row for each wall. */
export const wallTable = (walls: readonly WallResult[]): Table => tableWithErrors(walls, ["name", "area", ...TOTALS]);

/** One wall of a result, or one side of it. Where both sides radiate, fluxes and rates are their sum. */
export class WallResult extends Sheet {
  readonly name: string;
  /** The area of one side: m²; for each m of depth in a plane, and 1 in a slab. */
  readonly area: number;
  /** The heat supplied to it, which is the integral of `heatFlux`: W; for each m of depth in a plane, and W/m² in a slab. */
  readonly heatRate: number;
  /** K, by area. */
  readonly meanTemperature: number;
  /** W/m² */
  readonly meanIncidentFlux: number;
  readonly meanRadiativeFlux: number;
  readonly meanHeatFlux: number;
  /** The noise in the rate and in each mean, from a method that samples. */
  readonly standardError?: StandardErrors<(typeof TOTALS)[number]>;
  readonly #reading: Reading;
  readonly #wall: number;
  /** The faces that count, and those of them that lie on one side. */
  readonly #faces: readonly number[];
  readonly #oneSide: readonly number[];

  /** @internal */
  constructor(reading: Reading, wall: number, options: unknown) {
    super();
    const { mesh, onFaces: fields, variants } = reading;
    const { size, isBack } = mesh.faces;
    this.name = mesh.geometry.walls[wall].name;
    const { side } = checked(SIDE, options, `Wall "${this.name}"`);
    const isOn = (face: number, wanted: Side): boolean => Boolean(isBack[face]) === (wanted === "back");
    this.#reading = reading;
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
    this.standardError = errorsOf<(typeof TOTALS)[number], number>(
      TOTALS,
      this,
      variants.map((variant) => new WallResult(variant, wall, options)),
    );
  }

  /** The values at a point of the wall. In a slab the point may be left out. */
  at(point?: Point, options?: SideOptions): WallProbe {
    const { mesh } = this.#reading;
    const { side } = checked(SIDE, options ?? {}, `Wall "${this.name}"`);
    if (side) return new WallResult(this.#reading, this.#wall, { side }).at(point);
    const only =
      mesh.dimension === 1 && this.#oneSide.length === 1 ? centreOf(mesh, mesh.faces, this.#oneSide[0]) : undefined;
    const position = checked(pointIn(mesh.dimension), point ?? only, `Wall "${this.name}"`, "the probe");
    return this.#probe((probes) => probes.onWall(this.#faces, position));
  }

  /** The values at several points of the wall, with a row for each. */
  probes(points: readonly Point[]): Table {
    const { dimension } = this.#reading.mesh;
    const list = checked(v.array(pointIn(dimension), "a list of points"), points, `Wall "${this.name}"`, "points");
    return probeTable(
      list.map((point) => ({ point, values: this.at(point) })),
      dimension,
      WALL_QUANTITIES,
    );
  }

  /** The values at even steps along the wall, which is followed with its front on the left; in space, along a line on it. */
  profile(options: ProfileOptions = {}): Table {
    const { mesh } = this.#reading;
    if (mesh.dimension === 3) return this.#profileAcross(options);
    const count = checked(PROFILE, options, `Wall "${this.name}"`).samples;
    if (mesh.dimension === 1) {
      throw new HohlraumError(
        "unsupported",
        `Wall "${this.name}" is a plate of a slab, and has no profile. Use .at().`,
      );
    }
    const wanted = new Set(this.#faces);
    const rows = stationsAlong(mesh, this.#oneSide, count).map(({ distance: along, face, point, within }) => ({
      distance: along,
      point: add(point, mesh.geometry.origin),
      values: this.#probe((probes) => probes.onFace(face, within, (side) => wanted.has(side))),
    }));
    return probeTable(rows, mesh.dimension, WALL_QUANTITIES);
  }

  /** The intensity that arrives at the centre of each face, along its normal. */
  normalIntensity(options: NormalIntensityOptions = {}): Promise<NormalIntensity> {
    return readNormals(this.#reading, this.#faces, options);
  }

  /** Its area, rate and means, as one row. */
  override table(): Table {
    return wallTable([this]);
  }

  override toString(): string {
    const { mesh, onFaces: fields } = this.#reading;
    const temperatures = describeRange(this.#faces.map((face) => fields.temperature[face]));
    // An insulated wall's rate is zero but for rounding.
    const rate = Math.abs(this.heatRate) < 1e-12 * this.area * this.meanIncidentFlux ? 0 : this.heatRate;
    const amount = formatEstimate(rate, rate === 0 ? 0 : this.standardError?.heatRate);
    return `${this.name}: ${temperatures} K, ${amount} ${rateUnit(mesh.geometry)} supplied`;
  }

  #profileAcross(options: ProfileOptions): Table {
    const { from, to, samples: count } = checked(LINE, options, `Wall "${this.name}"`);
    const points = range(count).map((i) => between(from, to, i / (count - 1)));
    const rows = points.map((point) => ({ distance: distance(from, point), point, values: this.at(point) }));
    return probeTable(rows, 3, WALL_QUANTITIES);
  }

  #probe(read: (probes: Probes) => WallProbe): WallProbe {
    const { probes, variants } = this.#reading;
    return withErrors(
      WALL_QUANTITIES,
      read(probes()),
      variants.map((variant) => read(variant.probes())),
    );
  }
}
