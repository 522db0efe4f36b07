// Whether the rays are too few, or shift too much by sharing. A sample of the faces and cells also keeps whole rays of a
// finer fan, and what those bring is taken for the truth. docs/stored-rays.md has the limits.
import { dot, leastBy, range, sum } from "../../core/arrays.js";
import { formatNumber } from "../../core/words.js";
import { facesByWall, type Mesh } from "../../mesh/mesh.js";
import { faintAmong, relativeSpread } from "../spread.js";
import { MOST_PIECES } from "./batch.js";
import { fanOf } from "./fan.js";
import { castersOf, evenSample, headingCount, sceneOf, type StoredRayPlan } from "./plan.js";
import { storePart, type Band } from "./store.js";

/** The faces of one wall, the faces of all, and the cells. */
const SAMPLES = { wall: 16, faces: 256, cells: 32 };

/** The errors that are worth a warning in a slab, a plane and space: in the root mean square, and on the mean over one wall. */
const WIDEST = { elements: [0.005, 0.01, 0.015], wall: [0.005, 0.005, 0.01] };

export class Control {
  readonly #mesh: Mesh;
  readonly #store: ReturnType<typeof storePart.create>;
  readonly #elements: readonly number[];

  constructor(mesh: Mesh, plan: StoredRayPlan) {
    const { polar, azimuthal } = finerFan(mesh, plan);
    this.#mesh = mesh;
    this.#store = storePart.create(sceneOf(mesh, fanOf(mesh.dimension, polar, azimuthal), plan.mirrorFaces));
    this.#elements = sampleOf(mesh, plan);
    for (const element of this.#elements) this.#store({ cast: Int32Array.of(element) });
  }

  /** By how much what has arrived differs from the sample's, if that is too much. It completes "a finer fan changes …". */
  finding(band: Band, arrived: Float64Array): string | undefined {
    const [{ faces, dimension, geometry }, elements] = [this.#mesh, this.#elements];
    const means = this.#store({ evaluate: range(elements.length), bands: [band] }) as Float64Array[];
    const truth = Float64Array.from(means, ([mean]) => mean);
    const error = truth.map((mean, i) => arrived[elements[i]] - mean);
    const areasOn = (isWanted: (wall: number) => boolean): Float64Array =>
      Float64Array.from(elements, (own) => (own < faces.count && isWanted(faces.wall[own]) ? faces.size[own] : 0));
    const [onFaces, inCells] = [areasOn(() => true), Float64Array.from(elements, (own) => Number(own >= faces.count))];
    const spread = Math.max(...[onFaces, inCells].map((weights) => relativeSpread(weights, truth, error)));
    if (spread > WIDEST.elements[dimension - 1]) return `what arrives by ${percent(spread)}`;

    const faint = faintAmong(onFaces, truth);
    const walls = [...new Set(elements.filter((own) => own < faces.count).map((face) => faces.wall[face]))];
    const shares = walls.map((wall) => {
      const areas = areasOn((each) => each === wall);
      return { wall, share: Math.abs(dot(areas, error)) / Math.max(dot(areas, truth), faint * sum(areas)) || 0 };
    });
    const worst = leastBy([{ wall: 0, share: 0 }, ...shares], ({ share }) => -share);
    if (!(worst.share > WIDEST.wall[dimension - 1])) return undefined;
    return `what arrives at wall "${geometry.walls[worst.wall].name}" by ${percent(worst.share)}`;
  }
}

const percent = (share: number): string => `${formatNumber(100 * share, 2)} %`;

/** It has over four times the rays, and none of the same; or, where a batch cannot hold that many, just other ones. */
function finerFan(mesh: Mesh, { polar, azimuthal }: StoredRayPlan): { polar: number; azimuthal: number } {
  const finer = [
    { polar: Math.max(32, 2 * polar + 2), azimuthal },
    { polar: Math.max(12, polar + 2), azimuthal: Math.max(128, 4 * azimuthal) + 4 },
    { polar: Math.max(16, 2 * polar) + 2, azimuthal: Math.max(32, 2 * azimuthal) + 4 },
  ][mesh.dimension - 1];
  return headingCount(mesh, finer) <= MOST_PIECES ? finer : { polar: polar + 2, azimuthal: azimuthal + 4 };
}

function sampleOf(mesh: Mesh, plan: StoredRayPlan): number[] {
  const casts = castersOf(mesh, plan);
  const some = (members: readonly number[], count: number): number[] =>
    evenSample(members.length, count).map((i) => members[i]);
  const mirrors = new Set(plan.mirrorFaces);
  const walls = facesByWall(mesh).filter(([face]) => casts[face] && !mirrors.has(face));
  const faces = walls.flatMap((own) => some(own, SAMPLES.wall));
  const cells = range(casts.length).slice(mesh.faces.count);
  return [
    ...some(faces, SAMPLES.faces),
    ...some(
      cells.filter((cell) => casts[cell]),
      SAMPLES.cells,
    ),
  ];
}
