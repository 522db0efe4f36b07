// What the solver asks of a method. A method knows transport, and nothing of temperatures or thermal conditions.
// It works in three stages, each kept until its inputs change: trace a mesh, bind one band's optics, apply.
//
// Everything is in the units of an emissive power, W/m². What leaves a face is its radiosity, and what leaves a cell
// is π times its source function. What arrives at a face is the incident flux, and at a cell a quarter of the incident
// radiation. In an enclosure at one temperature all four equal n²σT⁴.
import type { Warning } from "../core/errors.js";
import type { Job, Steps } from "../core/job.js";
import type { Point } from "../geometry/vector.js";
import type { Exchange } from "./exchange/exchange.js";
import type { FieldLayout } from "./field.js";
import type { Optics } from "./optics.js";

/** The method behind a result. */
export interface Method {
  readonly name: string;
  /** A few words on what was traced. */
  readonly description: string;
  /** The resolution that was asked for or chosen, and the threads that were used. */
  readonly settings: Readonly<Record<string, number | string>>;
  /** Why this method was chosen, if none was asked for. */
  readonly reason?: string;
}

/** What a method has learnt of a mesh. It serves any number of bands and solves, also at the same time. */
export interface Trace {
  readonly method: Method;
  bind(optics: Optics): Operator;
}

/** A method's exchange between a mesh's elements, as a matrix. */
export interface TracedExchange {
  readonly method: Method;
  readonly exchange: Exchange;
}

/**
 * The transport of one band, as a linear operator on a state. A state describes the radiation that leaves every face
 * and cell. Its layout is the method's own, so it may hold angular moments or whole intensities. The solver finds
 *
 *     state = redirected(arrival(state)) + emission
 */
export interface Operator {
  /** The layout of the fields of emission and irradiation, through which the solver and the method talk. */
  readonly layout: FieldLayout;
  readonly stateSize: number;
  /** Adds to a state what a field of diffuse emission sends out. */
  addEmission(emission: Float64Array, state: Float64Array): void;
  /** The state in an enclosure whose emissive power is `level` everywhere. */
  uniformState(level: number): Float64Array;
  /** What of an arrival is reflected or scattered, as a new state. */
  redirected(arrival: Arrival): Float64Array;
  /** One call must end before the next begins. */
  apply(state: Float64Array, job: Job): Promise<Arrival>;
  /**
   * A cheap approximation to the state that a given residual calls for. `returned` holds, for each face and then each
   * cell, the share of its irradiation that leaves again, by any means.
   */
  preconditioner?(returned: Float64Array, job: Job): Preconditioner | undefined;
  /**
   * The same operator for a state that is 0 but on the faces, if that is cheaper. Its layout has no cells, and its state is
   * the start of this one's. It serves where the medium returns nothing, so that only the walls are unknown.
   */
  readonly betweenWalls?: Transport | undefined;
  /** From a method that was asked about some elements alone: 1 for each of those. What arrives at the others means nothing. */
  readonly isFound?: Uint8Array | undefined;
  /** From a method that samples: samples of the error in what arrives. Their root mean square is its standard error. */
  errorsOf?(state: Float64Array): Steps<Arrival[]>;
  /** `variants` has the state that each of those errors leads to, and `irradiation` is what arrives from `state`. */
  gatherer(state: Float64Array, variants: readonly Float64Array[], irradiation: Float64Array): Gatherer;
  /** A face has one radiosity, and so carries heat along itself. This is the share of that which the method lets through: by default all. */
  shortCircuitAt?(face: number): number;
  /** The radiative flux in W/m², as three numbers for each cell. A method that has none gets it from a sweep. */
  flux?(state: Float64Array): Float64Array;
}

/** What it takes to iterate. */
export type Transport = Pick<Operator, "layout" | "addEmission" | "redirected" | "apply" | "preconditioner">;

export type Preconditioner = (residual: Float64Array) => Promise<Float64Array>;

export interface Arrival {
  /** What arrives, as a field. A method may keep more beside it, such as its directions. */
  readonly irradiation: Float64Array;
  /** The method's doubts, if this is the answer. */
  warnings(sources: SourceKinds, solver: Consequences): Warning[] | Promise<Warning[]>;
}

/** What a method may ask of the solver, to judge its answer. */
export interface Consequences {
  readonly job: Job;
  /** By how much the irradiation would change in the end, if one application of the operator were off by `error`. */
  outcomeOf(error: Arrival): Promise<Float64Array>;
}

/** What the solver knows of the emission, and a method cannot see in its state. */
export interface SourceKinds {
  /** As for the preconditioner. */
  readonly returned: Float64Array;
  /** For each cell, by how much the emissive power that is given varies within it. */
  readonly givenRange: Float64Array;
}

/** Finds what arrives at single points, which is more accurate than interpolating between elements. */
export interface Gatherer {
  /** A quarter of the incident radiation at a point in space. For one of very many, a rough value will do. */
  inSpace(point: Point, isOneOfMany?: boolean): number;
  /** The incident flux at a point on a face. */
  onFace(face: number, point: Point, given?: GivenPower): number;
  /** The same for each variant of the state, with a sample of the gathering's own error. */
  readonly variants?: readonly Gatherer[];
}

/** The emissive power of a wall whose temperature is given: at one point, and its mean over each face. */
export interface GivenPower {
  readonly atPoint: number;
  readonly means: Float64Array;
  /** Those of the face. */
  readonly emissivity: number;
  readonly absorptivity: number;
}
