// What the solver asks of a method. A method knows transport, and nothing of temperatures or thermal conditions.
// It works in three stages, each kept until its inputs change: trace a mesh, bind one band's optics, apply.
//
// Everything is in the units of an emissive power, W/m². What leaves a face is its radiosity, and what leaves a cell
// is π times its source function. What arrives at a face is the incident flux, and at a cell a quarter of the incident
// radiation. In an enclosure at one temperature all four equal n²σT⁴.
import type { Warning } from "../core/errors.js";
import type { Job } from "../core/job.js";
import type { Point } from "../geometry/vector.js";
import type { FieldLayout } from "./field.js";

/** How one band of the spectrum is attenuated and turned. */
export interface Optics {
  /** For each cell, absorption plus scattering in 1/m. */
  readonly extinction: Float64Array;
  /** For each cell, the share of the extinction that is scattering. */
  readonly albedo: Float64Array;
  /** For each face, the share of what arrives that is reflected diffusely. */
  readonly reflectivity: Float64Array;
}

/** What a method has learnt of a mesh. It serves any number of bands and solves, also at the same time. */
export interface Trace {
  readonly method: string;
  /** A few words on what was traced. */
  readonly description: string;
  /** The resolution that was asked for or chosen. */
  readonly settings: Readonly<Record<string, number>>;
  bind(optics: Optics): Operator;
}

/**
 * The transport of one band, as a linear operator on a state. A state describes the radiation that leaves every face
 * and cell. Its layout is the method's own, so it may hold angular moments or whole intensities. The solver finds
 *
 *     state = redirected(state) + emission
 */
export interface Operator {
  /** The layout of the fields of emission and irradiation, through which the solver and the method talk. */
  readonly layout: FieldLayout;
  readonly stateSize: number;
  /** Adds to a state what a field of diffuse emission sends out. */
  addEmission(emission: Float64Array, state: Float64Array): void;
  /** One call must end before the next begins. */
  apply(state: Float64Array, job: Job): Promise<Arrival>;
  /**
   * A cheap approximation to the state that a given residual calls for. `returned` holds, for each face and then each
   * cell, the share of its irradiation that leaves again, by any means.
   */
  preconditioner?(returned: Float64Array): ((residual: Float64Array) => Float64Array) | undefined;
  gatherer(state: Float64Array): Gatherer;
}

export interface Arrival {
  /** What arrives, as a field. */
  readonly irradiation: Float64Array;
  /** What of it is reflected or scattered, as a state. */
  readonly redirected: Float64Array;
  /** The method's doubts, if this is the answer. `returned` is as for the preconditioner. */
  warnings(returned: Float64Array): Warning[];
}

/** Finds what arrives at single points, which is more accurate than interpolating between elements. */
export interface Gatherer {
  /** A quarter of the incident radiation at a point in space. */
  inSpace(point: Point): number;
  /** The incident flux at a point on a face. */
  onFace(face: number, point: Point): number;
}
