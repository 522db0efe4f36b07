// A walk through cells in space. The planes of warped sides do not quite meet in their edges, so a plain walk can circle
// an edge without getting on, or miss where it meets a wall. A single line of sight has no others to make up for that.
// So each leg is first cast at the faces, and the cells only share out its length.
import { range } from "../../core/arrays.js";
import { locateCell } from "../../mesh/locate.js";
import { RayWalker, walkableOf } from "../../mesh/ray-walker.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { FaceCaster } from "./face-caster.js";

/** More steps of no length than a ray takes through any corner. */
const MOST_STALLS = 24;
/** The share of a cell's width by which a circling ray is moved on. */
const HOP = 0.1;

export class SpaceWalker extends RayWalker {
  readonly #mesh: SpaceMesh;
  readonly #caster: FaceCaster;
  /** The length of this leg. It is infinite for a ray that sets out on a wall and into it, which the cells then end. */
  #reach = Infinity;
  #stalls = 0;

  constructor(mesh: SpaceMesh) {
    super(walkableOf(mesh));
    this.#mesh = mesh;
    this.#caster = new FaceCaster(mesh);
  }

  override start(cell: number, point: ArrayLike<number>, direction: ArrayLike<number>): void {
    super.start(cell, point, direction);
    this.#caster.start(cell, point, direction);
    this.#reach = this.#caster.step();
    this.#stalls = 0;
  }

  override step(): number {
    const { ray, place: cell } = this;
    const before = ray[6];
    this.#stalls = super.step() > 0 ? 0 : this.#stalls + 1;
    if (this.#stalls > MOST_STALLS && this.place >= 0) this.#hop(cell);
    if (this.#reach < Infinity && (this.place < 0 || ray[6] >= this.#reach)) {
      ray[6] = this.#reach;
      this.place = this.#caster.place;
    }
    return ray[6] - before;
  }

  override reflect(): void {
    const cell = this.#mesh.faces.cell[~this.place];
    const turned = this.#reach < Infinity ? this.#caster : this;
    if (turned === this) super.reflect();
    else turned.reflect();
    this.start(cell, turned.ray.slice(0, 3), turned.ray.slice(3, 6));
  }

  #hop(cell: number): void {
    const { ray } = this;
    ray[6] += HOP * Math.cbrt(this.#mesh.cells.size[cell]);
    const point = range(3).map((axis) => ray[axis] + ray[6] * ray[3 + axis]);
    this.place = locateCell(this.#mesh, point)?.element ?? this.place;
    this.#stalls = 0;
  }
}
