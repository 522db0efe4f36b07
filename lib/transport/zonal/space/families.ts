// Which lines become tracks, and their weights.
//
// A line belongs to the lattice of the finest element that it meets between two real faces, and stands for the area
// that this lattice gives it. It is found from the first such element on its way, and given up from any other. So the
// tracks of one direction cover the space once, whatever its shape and however its mesh is graded.
//
// As in a plane, the weights of the tracks that end on a face sum to its area, and Σ weight × length / 2 over the tracks
// through a cell is its volume: here on average, and exactly once they have been balanced.
import { pointAt } from "../../../geometry/space/polygons.js";
import type { Point } from "../../../geometry/vector.js";
import { trackDirections } from "./directions.js";
import { Lattice } from "./lattice.js";
import type { Terrain } from "./terrain.js";
import { GIVEN_UP, type SpaceTrackWriter } from "./tracks.js";

export interface Density {
  /** Directions of tracks in a hemisphere. */
  readonly directions: number;
  /** How many tracks of one direction cross the median cell, on average. */
  readonly tracksPerCell: number;
}

/** Takes the track that the writer has in hand. */
export type TrackTaker = (weight: number, entry: number, exit: number) => void;

/** The weight of a track of some level. The mean cosine on a face is 1/2. */
function weightAt({ crossSection }: Terrain, { directions, tracksPerCell }: Density, level: number): number {
  return (2 * crossSection) / (tracksPerCell * directions * 2 ** level);
}

/** A function that walks all the tracks in one of the directions. */
export function familyWalker(
  terrain: Terrain,
  density: Density,
  writer: SpaceTrackWriter,
  take: TrackTaker,
): (family: number) => void {
  const directions = trackDirections(density.directions);
  // Through a mirror, the way back sets out in quite another direction. So both ways are laid, each with half the say.
  const ways = terrain.isMirror.includes(1) ? [1, -1] : [1];
  const walker = new FamilyWalker(terrain, density, writer, take, 1 / ways.length);
  return (family) =>
    ways.forEach((sign, way) => {
      const direction = pointAt(directions, family).map((component) => sign * component);
      walker.walk(direction, family + way * density.directions);
    });
}

class FamilyWalker {
  readonly #terrain: Terrain;
  readonly #density: Density;
  readonly #writer: SpaceTrackWriter;
  readonly #take: TrackTaker;
  readonly #say: number;
  /** The face or cell whose lines are being found, its level, and the weight at that level. */
  #element = 0;
  #level = NaN;
  #weight = 0;

  constructor(terrain: Terrain, density: Density, writer: SpaceTrackWriter, take: TrackTaker, say: number) {
    this.#terrain = terrain;
    this.#density = density;
    this.#writer = writer;
    this.#take = take;
    this.#say = say;
  }

  walk(direction: Point, index: number): void {
    const { points, faces, cells, faceLevel, cellLevel, coarsestLevel, isMirror, gates, crossSection } = this.#terrain;
    const area = crossSection / this.#density.tracksPerCell / 2 ** coarsestLevel;
    const lattices: (Lattice | undefined)[] = [];
    const latticeFor = (element: number, level: number): Lattice => {
      if (level !== this.#level) this.#weight = this.#say * weightAt(this.#terrain, this.#density, level);
      this.#element = element;
      this.#level = level;
      return (lattices[level - coarsestLevel] ??= new Lattice(points, direction, index, area, level - coarsestLevel));
    };
    const [{ ray }, { normal }, [dx, dy, dz]] = [this.#writer, faces, direction];
    for (let face = 0; face < faces.count; face++) {
      if (isMirror[face]) continue;
      const isEntry = normal[3 * face] * dx + normal[3 * face + 1] * dy + normal[3 * face + 2] * dz > 0;
      if (!isEntry && faceLevel[face] === cellLevel[faces.cell[face]]) continue;
      latticeFor(face, faceLevel[face]).through(faces, face, ray, isEntry ? this.#fromEntry : this.#fromExit);
    }
    for (const cell of gates) latticeFor(cell, cellLevel[cell]).near(cells, cell, ray, this.#fromGate);
  }

  readonly #fromEntry = (): void => {
    moveToFace(this.#writer.ray, this.#terrain, this.#element);
    this.#walkFrom(this.#element);
  };

  readonly #fromExit = (): void => {
    moveToFace(this.#writer.ray, this.#terrain, this.#element);
    this.#walkBackFrom(this.#terrain.faces.cell[this.#element]);
  };

  readonly #fromGate = (): void => {
    const previous = moveToCell(this.#writer.ray, this.#terrain, this.#element);
    if (previous >= 0) this.#walkBackFrom(previous);
  };

  /** Looks for the line's entry face, and for anything as fine on the way there. */
  #walkBackFrom(cell: number): void {
    turnAround(this.#writer.ray);
    const entry = this.#writer.walk(cell, this.#level - 1);
    if (entry === GIVEN_UP) return;
    turnAround(this.#writer.ray);
    this.#walkFrom(entry);
  }

  #walkFrom(entry: number): void {
    const exit = this.#writer.walk(this.#terrain.faces.cell[entry], this.#level);
    if (exit !== GIVEN_UP) this.#take(this.#weight, entry, exit);
  }
}

function turnAround(ray: Float64Array): void {
  for (let k = 3; k < 6; k++) ray[k] = -ray[k];
}

function advance(ray: Float64Array, distance: number): void {
  for (let k = 0; k < 3; k++) ray[k] += distance * ray[3 + k];
}

function moveToFace(ray: Float64Array, { faces: { normal, centre } }: Terrain, face: number): void {
  let height = 0;
  let approach = 0;
  for (let k = 0; k < 3; k++) {
    height += normal[3 * face + k] * (centre[3 * face + k] - ray[k]);
    approach += normal[3 * face + k] * ray[3 + k];
  }
  advance(ray, height / approach);
}

/** Moves a ray to where its line enters a cell. Returns the cell that it comes from, or a negative number if none. */
function moveToCell(ray: Float64Array, { cells: { firstSide, planes, across } }: Terrain, cell: number): number {
  let entry = -Infinity;
  let exit = Infinity;
  let previous = -1;
  for (let side = firstSide[cell], at = 4 * side; side < firstSide[cell + 1]; side++, at += 4) {
    const approach = planes[at] * ray[3] + planes[at + 1] * ray[4] + planes[at + 2] * ray[5];
    const distance =
      (planes[at + 3] - planes[at] * ray[0] - planes[at + 1] * ray[1] - planes[at + 2] * ray[2]) / approach;
    if (approach > 0 && distance < exit) exit = distance;
    if (approach < 0 && distance > entry) {
      entry = distance;
      previous = across[side];
    }
  }
  advance(ray, entry);
  return entry < exit ? previous : -1;
}
