// Follows a ray until all of it has been stopped, and scores where.
//
// Analogue scoring imitates nature: the ray flies a random optical depth, and ends whole where it is stopped.
// Path-length scoring puts in each cell what Beer's law says that it takes, so every cell on the way learns from
// every ray. Once little is left of the ray, that rest flies on in the analogue way. Either way its scores sum to 1.
import { lazy } from "../../core/lazy.js";
import { PolygonGrid } from "../../mesh/polygon-grid.js";
import { Launcher } from "./launcher.js";
import { Ray } from "./ray.js";
import type { Scene } from "./scene.js";
import { Sequence } from "./sequence.js";
import { IN_MEDIUM, PlaneWalker, SlabWalker, type Walker } from "./walker.js";

/** The share of a ray below which it is not worth dividing, and the optical depth after which a walk looks at that. */
const FAINT = 0.01;
const FAINT_DEPTH = 12;

/** Between parallel mirrors a rare ray goes on almost for ever. After this many legs it is given up. */
const MOST_LEGS = 1_000_000;

export class Tracer {
  readonly ray = new Ray();
  readonly sequence: Sequence;
  readonly launcher: Launcher;
  /** How many straight legs all its rays have had. */
  legs = 0;
  readonly #scene: Scene;
  readonly #walker: Walker;
  readonly #extinction: Float64Array;
  readonly #isTurning: boolean;
  readonly #cells: () => PolygonGrid;

  constructor(scene: Scene) {
    const { mesh, terrain, stopping, turning } = scene;
    this.sequence = new Sequence(scene.sampling === "low-discrepancy");
    this.launcher = new Launcher(scene, this.sequence);
    this.#scene = scene;
    this.#walker = mesh.dimension === 1 ? new SlabWalker(terrain) : new PlaneWalker(terrain);
    this.#extinction = stopping.map((coefficient, tile) => coefficient + turning[tile]);
    this.#isTurning = turning.some((coefficient) => coefficient > 0);
    this.#cells = lazy(() => new PolygonGrid({ points: mesh.points, ...mesh.cells }));
  }

  /** Adds to `scores` the share of the ray that each element stops. It returns false if the ray was given up. */
  follow(scores: Float64Array, weight = 1): boolean {
    const rest = this.#scene.sampling === "analogue" ? 1 : this.#spread(scores, weight);
    if (rest === 0) return true;
    for (let leg = 0; leg < MOST_LEGS; leg++) {
      const element = this.fly();
      if (this.goesOn(element)) continue;
      scores[element] += weight * rest;
      return true;
    }
    return false;
  }

  /** Moves the ray to whatever intercepts it next, and returns that element. */
  fly(): number {
    const { ray } = this;
    const { mesh, terrain } = this.#scene;
    this.legs++;
    const face = this.#walker.walk(ray, this.#extinction, -Math.log(this.sequence.next()));
    if (face !== IN_MEDIUM) return face;
    return mesh.faces.count + (terrain.borders ? this.#cells().find(ray.x, ray.y) : ray.tile);
  }

  /** Draws whether the element that has intercepted the ray passes it on, and if so turns it. */
  goesOn(element: number): boolean {
    const { mesh, mirror, turning } = this.#scene;
    const face = element < mesh.faces.count ? element : IN_MEDIUM;
    const chance = face === IN_MEDIUM ? turning[this.ray.tile] / this.#extinction[this.ray.tile] : mirror[face];
    if (chance === 0 || this.sequence.next() > chance) return false;
    this.#turn(face);
    return true;
  }

  /** Path-length scoring. It returns the share of the ray that is left. */
  #spread(scores: Float64Array, weight: number): number {
    const { ray } = this;
    const { mesh, mirror, stopping, turning, elements } = this.#scene;
    const walker = this.#walker;
    let beam = 1;
    for (let leg = 0; beam > FAINT && leg < MOST_LEGS; leg++) {
      this.legs++;
      const face = this.#isTurning
        ? walker.walk(ray, turning, -Math.log(this.sequence.next()))
        : walker.walk(ray, stopping, FAINT_DEPTH);
      if (elements > mesh.faces.count) beam *= attenuate(weight * beam, walker, stopping, scores, mesh.faces.count);
      if (face !== IN_MEDIUM) {
        scores[face] += weight * beam * (1 - mirror[face]);
        beam *= mirror[face];
      }
      if (beam > 0 && (face !== IN_MEDIUM || this.#isTurning)) this.#turn(face);
    }
    return beam;
  }

  #turn(face: number): void {
    const { dimension, faces } = this.#scene.mesh;
    if (face === IN_MEDIUM) this.ray.scatter(this.#scene.asymmetry[this.ray.tile], this.sequence);
    else if (dimension === 1) this.ray.mirror(1, 0);
    else this.ray.mirror(faces.normal[2 * face], faces.normal[2 * face + 1]);
  }
}

/** Scores what each cell of the last walk takes from a beam, and returns the share that passes. */
function attenuate(
  beam: number,
  { tiles, lengths, crossed }: Walker,
  stopping: Float64Array,
  scores: Float64Array,
  firstCell: number,
): number {
  let transmitted = 1;
  for (let i = 0; i < crossed; i++) {
    const taken = transmitted * opacity(stopping[tiles[i]] * lengths[i]);
    scores[firstCell + tiles[i]] += beam * taken;
    transmitted -= taken;
  }
  return transmitted;
}

/** 1 − exp(−depth). Most cells are thin, and there seven terms of the series give it to a relative 2e-9. */
function opacity(depth: number): number {
  if (depth > 0.25) return 1 - Math.exp(-depth);
  const high = 1 / 24 - depth * (1 / 120 - depth * (1 / 720 - depth * (1 / 5040)));
  return depth * (1 - depth * (1 / 2 - depth * (1 / 6 - depth * high)));
}
