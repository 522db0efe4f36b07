// From the file that Gmsh wrote to a mesh, which is checked against the geometry that it was to fill.
import { range, sum } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import type { Steps } from "../../core/job.js";
import { formatNumber, formatPoint } from "../../core/words.js";
import { NO_WALL, SURROUNDINGS, type SpaceGeometry } from "../../geometry/geometry.js";
import { edgesOf, measure } from "../../geometry/space/polygon.js";
import { cornersFrom, outlineOf, pointAt } from "../../geometry/space/polygons.js";
import { add, distance, dotProduct } from "../../geometry/vector.js";
import { checkCellCount } from "../../mesh/cell-limit.js";
import type { FaceDraft } from "../../mesh/space/faces.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { meshOfCells } from "../../mesh/space/topology.js";
import { Cursor } from "../geometry/cursor.js";
import { readGmsh } from "../geometry/gmsh/gmsh.js";
import { numbered, type Element, type RawMesh } from "../geometry/raw-mesh.js";
import type { GmshOutcome } from "./outcome.js";
import type { Panel } from "./panels.js";

export function* meshFromGmsh(
  geometry: SpaceGeometry,
  panels: readonly Panel[],
  outcome: GmshOutcome,
): Steps<SpaceMesh> {
  if ("failure" in outcome) refuse(inOwnWords(geometry, panels, outcome.failure));
  try {
    const file = readGmsh(new Cursor(outcome.mesh, "its mesh"));
    checkCellCount(file.elements[3].length);
    yield 0.3;
    const points = Float64Array.from(file.points);
    const faces = facesIn(panels, file);
    checkAreas(geometry, points, faces);
    const cells = { ...cornersFrom(file.elements[3].map(({ corners }) => corners)), group: regionsIn(geometry, file) };
    yield 0.4;
    const mesh = meshOfCells(geometry, points, cells, faces);
    checkVolume(mesh);
    return mesh;
  } catch (cause) {
    if (!(cause instanceof HohlraumError) || cause.code === "too-large") throw cause;
    return refuse(cause.message.replace(/\.( [A-Z].*)?$/, ""), cause);
  }
}

function refuse(fault: string, cause?: unknown): never {
  throw new HohlraumError(
    "invalid-geometry",
    `Gmsh could not fill the enclosure: ${fault}. Look for walls that lie on each other or all but touch, or try ` +
      "another size in .mesh(); or mesh the volume yourself, and give that file to readGeometry().",
    { cause },
  );
}

/** Gmsh knows walls only as numbered surfaces, and points relative to the geometry's origin. */
function inOwnWords(geometry: SpaceGeometry, panels: readonly Panel[], failure: string): string {
  return failure
    .replace(/\(([-+.\de]+), ?([-+.\de]+), ?([-+.\de]+)\)/g, (_, x: string, y: string, z: string) =>
      formatPoint(add([x, y, z].map(Number), geometry.origin)),
    )
    .replace(/\bsurface #?([1-9]\d*)/gi, (words, tag: string) =>
      Number(tag) <= panels.length ? describeFacet(geometry, panels[Number(tag) - 1].facets[0]) : words,
    );
}

function describeFacet({ facets, walls, points, origin }: SpaceGeometry, facet: number): string {
  const subject = facets.wall[facet] === NO_WALL ? "the surroundings" : `wall "${walls[facets.wall[facet]].name}"`;
  return `${subject} near ${formatPoint(add(measure(outlineOf(points, facets, facet)).centre, origin))}`;
}

/** The panel or the space that an element was made for. */
const indexOf = ({ names }: Element): number => Number(names.at(0)?.slice(numbered(0).length - 1)) - 1;

/** A triangle is a face of each of its panel's facets. */
function facesIn(panels: readonly Panel[], file: RawMesh): FaceDraft {
  const normals = panels.map(({ outline }) => measure(outline).normal);
  const faces = file.elements[2].flatMap((triangle) => {
    const [panel, { corners }] = [indexOf(triangle), triangle];
    if (!(panel in panels)) return [];
    const { normal } = measure(corners.map((corner) => pointAt(file.points, corner)));
    const front = dotProduct(normal, normals[panel]) > 0 ? corners : corners.toReversed();
    return panels[panel].facets.map((facet, side) => ({ facet, corners: side === 0 ? front : front.toReversed() }));
  });
  return { ...cornersFrom(faces.map(({ corners }) => corners)), facet: faces.map(({ facet }) => facet) };
}

/** All spaces are one region, but for that around an open scene, to which the last facet belongs. */
function regionsIn({ facets, regions, isOpen }: SpaceGeometry, file: RawMesh): Int32Array {
  const outside = isOpen ? facets.space[facets.count - 1] : -1;
  const surroundings = regions.findIndex(({ name }) => name === SURROUNDINGS);
  return Int32Array.from(file.elements[3], (cell) => (indexOf(cell) === outside ? surroundings : 0));
}

/** An edge may have been bent by twice the tolerance, to pass through a corner that lies on it. */
function checkAreas(geometry: SpaceGeometry, points: Float64Array, faces: FaceDraft): void {
  const covered = new Float64Array(geometry.facets.count);
  for (const face of range(faces.facet.length))
    covered[faces.facet[face]] += measure(outlineOf(points, faces, face)).area;
  covered.forEach((found, facet) => {
    const outline = outlineOf(geometry.points, geometry.facets, facet);
    const [{ area }, perimeter] = [measure(outline), sum(edgesOf(outline).map((ends) => distance(...ends)))];
    if (found > 0 && Math.abs(found - area) <= 2 * geometry.tolerance * perimeter) return;
    const fault = `its triangles cover ${formatNumber(found)} m² of the ${formatNumber(area)} m² of ${describeFacet(geometry, facet)}.`;
    throw new HohlraumError("invalid-geometry", fault);
  });
}

function checkVolume({ geometry, cells, faces }: SpaceMesh): void {
  const [found, volume] = [sum(cells.size), sum(geometry.regions.map((region) => region.volume))];
  if (Math.abs(found - volume) <= 2 * geometry.tolerance * sum(faces.size) && faces.cell.every((cell) => cell >= 0))
    return;
  const fault = `its tetrahedra take up ${formatNumber(found)} m³ of ${formatNumber(volume)} m³, or miss a wall.`;
  throw new HohlraumError("invalid-geometry", fault);
}
