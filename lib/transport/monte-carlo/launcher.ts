// Where rays start, and in which direction. The angle within the plane matters most, so it takes the first number of
// the sequence, whose points are spread best; then comes the position.
import { lazy } from "../../core/lazy.js";
import { PolygonGrid } from "../../mesh/polygon-grid.js";
import type { Ray } from "./ray.js";
import type { Scene } from "./scene.js";
import type { Sequence } from "./sequence.js";

export class Launcher {
  readonly #scene: Scene;
  readonly #sequence: Sequence;
  readonly #tiles: () => PolygonGrid;

  constructor(scene: Scene, sequence: Sequence) {
    this.#scene = scene;
    this.#sequence = sequence;
    this.#tiles = lazy(() => new PolygonGrid(scene.terrain));
  }

  /** From anywhere on a face or in a cell, diffusely. */
  fromElement(ray: Ray, element: number): void {
    const { mesh, terrain } = this.#scene;
    const cell = element - mesh.faces.count;
    const angle = this.#sequence.next();
    if (cell < 0) {
      this.#placeOnFace(ray, element);
      ray.tile = terrain.tileOfFace[element];
      this.aimFromFace(ray, element, angle);
    } else {
      if (mesh.dimension === 1) this.#placeInLayer(ray, cell);
      else this.#placeInPolygon(ray, cell);
      ray.tile = this.tileAt(ray.x, ray.y, cell);
      this.aimAnywhere(ray, angle);
    }
  }

  /** The tile at a point of a cell. */
  tileAt(x: number, y: number, cell: number): number {
    return this.#scene.terrain.borders ? this.#tiles().find(x, y) : cell;
  }

  /** By Lambert's law. `angle` is the sequence's number for the angle within the plane, or to a slab's axis. */
  aimFromFace(ray: Ray, face: number, angle: number): void {
    const { dimension, faces } = this.#scene.mesh;
    if (dimension === 1) ray.aimInSlab(faces.normal[face] * Math.sqrt(angle), this.#sequence.next());
    else ray.aimFromWall(faces.normal[2 * face], faces.normal[2 * face + 1], 2 * angle - 1, this.#sequence);
  }

  /** Isotropically. A prism is the same up and down z, so rays need go only one way along it. */
  aimAnywhere(ray: Ray, angle: number): void {
    if (this.#scene.mesh.dimension === 1) ray.aimInSlab(2 * angle - 1, this.#sequence.next());
    else ray.aim(angle, this.#sequence.next());
  }

  #placeOnFace(ray: Ray, face: number): void {
    const { dimension, points, faces } = this.#scene.mesh;
    const from = dimension * faces.from[face];
    const to = dimension * faces.to[face];
    const share = dimension === 1 ? 0 : this.#sequence.next();
    ray.x = points[from] + share * (points[to] - points[from]);
    ray.y = dimension === 1 ? 0 : points[from + 1] + share * (points[to + 1] - points[from + 1]);
  }

  #placeInLayer(ray: Ray, cell: number): void {
    const { points, cells } = this.#scene.mesh;
    ray.x = points[cells.corners[2 * cell]] + this.#sequence.next() * cells.size[cell];
    ray.y = 0;
  }

  /** One number sweeps a line from the first corner across the polygon, by area, and another goes out along it. */
  #placeInPolygon(ray: Ray, cell: number): void {
    const { points, cells } = this.#scene.mesh;
    const { start, corners } = cells;
    const x = points[2 * corners[start[cell]]];
    const y = points[2 * corners[start[cell]] + 1];
    let swept = 2 * cells.size[cell] * this.#sequence.next();
    for (let corner = start[cell] + 1; ; corner++) {
      const fromX = points[2 * corners[corner]] - x;
      const fromY = points[2 * corners[corner] + 1] - y;
      const toX = points[2 * corners[corner + 1]] - x;
      const toY = points[2 * corners[corner + 1] + 1] - y;
      const triangle = fromX * toY - fromY * toX;
      if (swept < triangle || corner + 2 === start[cell + 1]) {
        const share = swept < triangle ? swept / triangle : 1;
        const reach = Math.sqrt(this.#sequence.next());
        ray.x = x + reach * (fromX + share * (toX - fromX));
        ray.y = y + reach * (fromY + share * (toY - fromY));
        return;
      }
      swept -= triangle;
    }
  }
}
