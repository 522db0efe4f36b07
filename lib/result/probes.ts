// Values at single points. A probe gathers what arrives at its point, and solves the point's own heat balance.
import { sum } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { formatNumber, formatPoint } from "../core/words.js";
import { add, boundsOf, distance, subtract, type Point } from "../geometry/vector.js";
import { locateCell, locateFace } from "../mesh/locate.js";
import { cornersOfFace } from "../mesh/mesh.js";
import type { SampledField } from "../mesh/sampled-field.js";
import { pointInSpace } from "../mesh/space/locate.js";
import { blackBodyTemperature, emissivePower } from "../physics/black-body.js";
import { balanceSurface, netFlux } from "../physics/surface-balance.js";
import { meanIrradiation } from "../solve/emission.js";
import type { Problem } from "../solve/problem.js";
import { balanceOf, bothSides, frontOf } from "../solve/walls.js";
import type { Gatherer, GivenPower } from "../transport/transport.js";
import type { StandardErrors } from "./standard-errors.js";

export interface MediumProbe {
  /** K. Where nothing absorbs and none is given, it is the temperature that a small grey body would take there. */
  readonly temperature: number;
  /** The intensity integrated over all directions, in W/m². */
  readonly incidentRadiation: number;
  /** Emitted minus absorbed, in W/m³: the divergence of the radiative flux. */
  readonly radiativeLoss: number;
  /** The noise in each of these, from a method that samples. */
  readonly standardError?: StandardErrors<"temperature" | "incidentRadiation" | "radiativeLoss">;
}

export interface WallProbe {
  /** K */
  readonly temperature: number;
  /** The radiation that arrives, in W/m². */
  readonly incidentFlux: number;
  /** Emitted minus absorbed, in W/m². */
  readonly radiativeFlux: number;
  /** What is supplied to the surface from behind, and leaves by radiation and convection, in W/m². */
  readonly heatFlux: number;
  /** The noise in each of these, from a method that samples. */
  readonly standardError?: StandardErrors<"temperature" | "incidentFlux" | "radiativeFlux" | "heatFlux">;
}

/** A point on a true curve lies off the polygon that stands for it, so a probe may miss a wall by this share of its extent. */
const WALL_REACH = 0.02;

export class Probes {
  readonly #problem: Problem;
  readonly #gatherer: Gatherer;
  readonly #faceTemperatures: Float64Array;

  constructor(problem: Problem, gatherer: Gatherer, faceTemperatures: Float64Array) {
    this.#problem = problem;
    this.#gatherer = gatherer;
    this.#faceTemperatures = faceTemperatures;
  }

  /** The probe at a point in the user's coordinates, unless that lies in a solid or outside the enclosure. */
  inSpace(point: Point): MediumProbe | undefined {
    const { mesh, medium, settings } = this.#problem;
    const { origin, bounds, isOpen } = mesh.geometry;
    const local = subtract(point, origin);
    const found = locateCell(mesh, local);
    const isFarOut = isOpen && local.some((value, axis) => value < bounds.lower[axis] || value > bounds.upper[axis]);
    const withoutCells = mesh.dimension === 3 && mesh.cells.count === 0 ? pointInSpace(mesh, local) : undefined;
    const viewpoint = found?.point ?? withoutCells ?? (isFarOut ? local : undefined);
    if (!viewpoint) return undefined;

    const irradiation = this.#gatherer.inSpace(viewpoint);
    const read = (field: SampledField): number => (found ? field.at(found.element, local) : 0);
    const absorption = read(medium.absorption);
    const incidentRadiation = 4 * irradiation;
    if (found && medium.isGiven[found.element]) {
      const given = read(medium.temperature);
      const power = medium.hasEmission[found.element]
        ? read(medium.emission)
        : emissivePower(given, settings.refractiveIndex);
      const hasTemperature = settings.media[mesh.cells.region[found.element]].temperature !== undefined;
      const temperature = hasTemperature ? given : blackBodyTemperature(power, settings.refractiveIndex);
      return { temperature, incidentRadiation, radiativeLoss: 4 * absorption * (power - irradiation) };
    }
    const radiativeLoss = absorption > 0 ? read(medium.heatSource) : 0;
    const power = irradiation + (radiativeLoss && radiativeLoss / (4 * absorption));
    return { temperature: blackBodyTemperature(power, settings.refractiveIndex), incidentRadiation, radiativeLoss };
  }

  /** The probe on the nearest of a wall's `faces`. Fluxes are summed over those of its sides that are among them. */
  onWall(faces: readonly number[], point: Point): WallProbe {
    const { mesh } = this.#problem;
    const { origin, tolerance, walls } = mesh.geometry;
    const found = locateFace(mesh, faces, subtract(point, origin));
    const { lower, upper } = boundsOf(faces.flatMap((face) => cornersOfFace(mesh, face)));
    const reach = mesh.dimension === 1 ? 1e3 * tolerance : WALL_REACH * distance(lower, upper);
    if (found.distance > reach) {
      throw new HohlraumError(
        "outside",
        `The point ${formatPoint(point)} is ${formatNumber(found.distance, 3)} m from wall ` +
          `"${walls[mesh.faces.wall[found.element]].name}". Its nearest point is ${formatPoint(add(found.point, origin))}.`,
      );
    }
    return this.onFace(found.element, found.point, (side) => faces.includes(side));
  }

  /** The probe at a point within a face, relative to the mesh's origin. */
  onFace(face: number, point: Point, isWanted: (side: number) => boolean): WallProbe {
    const { mesh, walls, settings } = this.#problem;
    const { emissivity, absorptivity, convectionCoefficient, fluidTemperature } = walls.properties;
    const wall = settings.walls[mesh.faces.wall[face]];
    const givenTemperature =
      wall.condition?.kind === "temperature" ? walls.properties.temperature.at(frontOf(mesh, face), point) : undefined;
    const givenOn = (side: number): GivenPower | undefined =>
      givenTemperature === undefined
        ? undefined
        : {
            atPoint: emissivePower(givenTemperature, settings.refractiveIndex),
            means: walls.givenPower,
            emissivity: emissivity.mean[side],
            absorptivity: absorptivity.mean[side],
          };
    const sides = bothSides(mesh, face).map((side) => ({
      face: side,
      area: 1,
      read: (field: SampledField) => field.at(side, point),
      emissivity: emissivity.at(side, point),
      absorptivity: absorptivity.at(side, point),
      irradiation: this.#gatherer.onFace(side, point, givenOn(side)),
    }));

    let temperature = givenTemperature ?? this.#faceTemperatures[face];
    if (givenTemperature === undefined && wall.condition?.kind !== "heatRate") {
      const balance = balanceOf(mesh, walls.properties, wall, sides);
      temperature = balanceSurface(balance, meanIrradiation(sides), settings.refractiveIndex).temperature;
    }

    const power = emissivePower(temperature, settings.refractiveIndex);
    const wanted = sides.filter((side) => isWanted(side.face));
    const radiativeFlux = sum(
      wanted.map((side) => netFlux(side.emissivity, side.absorptivity, power, side.irradiation)),
    );
    const convectiveFlux = sum(
      wanted.map(({ read }) => read(convectionCoefficient) * (temperature - read(fluidTemperature))),
    );
    const incidentFlux = sum(wanted.map((side) => side.irradiation));
    return { temperature, incidentFlux, radiativeFlux, heatFlux: radiativeFlux + convectiveFlux };
  }
}
