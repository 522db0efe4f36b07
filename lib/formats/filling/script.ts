// A geometry as a script for Gmsh's own kernel. It holds nothing but numbers: no name of the user's can become a command.
// Gmsh counts from 1, so point, facet and space n are its point, surface and volume n + 1.
import { indicesByKey, extent, range } from "../../core/arrays.js";
import type { Facets, SpaceGeometry } from "../../geometry/geometry.js";
import { edgeCrossings } from "../../geometry/space/edge-crossings.js";
import { Junctions } from "../../geometry/space/junctions.js";
import { edgesOf } from "../../geometry/space/polygon.js";
import { cornersOf, pointAt } from "../../geometry/space/polygons.js";

/** Of two facets that lie back to back, Gmsh is given the first. */
const firstOfPair = ({ behind }: Facets, facet: number): number =>
  behind[facet] < 0 ? facet : Math.min(facet, behind[facet]);

const tags = (indices: readonly number[]): string => indices.map((index) => index + 1).join(", ");

/** `size` is the length to aim for in an edge, in metres. */
export function scriptOf(geometry: SpaceGeometry, size: number): string {
  return [
    "Geometry.AutoCoherence = 0;",
    // Short edges of the drawing are not to refine the space before them, which no estimate of the cells would foresee.
    "Mesh.CharacteristicLengthExtendFromBoundary = 0;",
    "Mesh.CharacteristicLengthFromPoints = 0;",
    `Mesh.CharacteristicLengthMax = ${size};`,
    ...surfacesOf(geometry),
    ...volumesOf(geometry.facets),
    "",
  ].join("\n");
}

/** Neighbours get the same nodes only if they share whole lines, so each edge is split wherever another one meets it. */
function surfacesOf({ points, facets, tolerance }: SpaceGeometry): string[] {
  const used = [...new Set(facets.corners)];
  const numbers = new Map(used.map((point, index) => [point, index]));
  const polygons = range(facets.count).map((facet) =>
    cornersOf(facets, facet).map((point) => numbers.get(point) ?? -1),
  );
  const vertices = used.map((point) => pointAt(points, point));
  const positions = [...vertices, ...edgeCrossings(vertices, polygons, tolerance)];
  const junctions = new Junctions(positions, tolerance);
  const commands = positions.map((position, point) => `Point(${point + 1}) = {${position.join(", ")}};`);

  const lines = new Map<number, number>();
  const lineTag = ([from, to]: readonly [number, number]): number => {
    if (from > to) return -lineTag([to, from]);
    const known = lines.get(from * used.length + to);
    if (known) return known;
    lines.set(from * used.length + to, lines.size + 1);
    commands.push(`Line(${lines.size}) = {${tags([from, to])}};`);
    return lines.size;
  };
  for (const facet of range(facets.count).filter((own) => firstOfPair(facets, own) === own)) {
    const [tag, corners] = [facet + 1, polygons[facet]];
    const rim = junctions.around(corners);
    const loop = edgesOf(rim).map(lineTag);
    commands.push(
      `Curve Loop(${tag}) = {${loop.join(", ")}}; Plane Surface(${tag}) = {${tag}}; Physical Surface(${tag}) = {${tag}};`,
    );
    const touching = junctions.on(corners).filter((point) => !rim.includes(point));
    if (touching.length > 0) commands.push(`Point{${tags(touching)}} In Surface{${tag}};`);
  }
  return commands;
}

/** A space is bounded by the bodies in it too. A baffle, which has the same space on both sides, is embedded. */
function volumesOf(facets: Facets): string[] {
  const isBaffle = (facet: number): boolean => facets.space[facets.behind[facet]] === facets.space[facet];
  const surfaces = (own: number[]): string => tags([...new Set(own.map((facet) => firstOfPair(facets, facet)))]);
  return indicesByKey(facets.space, extent(facets.space)[1] + 1).flatMap((own, space) => {
    const [tag, baffles] = [space + 1, own.filter(isBaffle)];
    return [
      `Surface Loop(${tag}) = {${surfaces(own.filter((facet) => !isBaffle(facet)))}};`,
      `Volume(${tag}) = {${tag}}; Physical Volume(${tag}) = {${tag}};`,
      ...(baffles.length > 0 ? [`Surface{${surfaces(baffles)}} In Volume{${tag}};`] : []),
    ];
  });
}
