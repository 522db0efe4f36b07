// A geometry as a script for Gmsh's own kernel. It holds nothing but numbers: no name of the user's can become a command.
// Gmsh counts from 1, so point, panel and space n are its point, surface and volume n + 1.
import { indicesByKey, extent } from "../../core/arrays.js";
import type { Facets, SpaceGeometry } from "../../geometry/geometry.js";
import { edgeCrossings } from "../../geometry/space/edge-crossings.js";
import { Junctions } from "../../geometry/space/junctions.js";
import { edgesOf } from "../../geometry/space/polygon.js";
import { Vertices } from "../../geometry/strokes.js";
import type { Panel } from "./panels.js";

const tags = (indices: readonly number[]): string => indices.map((index) => index + 1).join(", ");

/** `size` is the length to aim for in an edge, in metres. */
export function scriptOf(geometry: SpaceGeometry, panels: readonly Panel[], size: number): string {
  return [
    "Geometry.AutoCoherence = 0;",
    // Short edges of the drawing are not to refine the space before them, which no estimate of the cells would foresee.
    "Mesh.CharacteristicLengthExtendFromBoundary = 0;",
    "Mesh.CharacteristicLengthFromPoints = 0;",
    `Mesh.CharacteristicLengthMax = ${size};`,
    ...surfacesOf(geometry, panels),
    ...volumesOf(geometry.facets, panels),
    "",
  ].join("\n");
}

/** Neighbours get the same nodes only if they share whole lines, so each edge is split wherever another one meets it. */
function surfacesOf({ origin, tolerance }: SpaceGeometry, panels: readonly Panel[]): string[] {
  const vertices = new Vertices(origin, tolerance);
  const polygons = panels.map(({ outline }) => [...new Set(outline.map((point) => vertices.at(point)))]);
  const positions = [...vertices.points, ...edgeCrossings(vertices.points, polygons, tolerance)];
  const junctions = new Junctions(positions, tolerance);
  const commands = positions.map((position, point) => `Point(${point + 1}) = {${position.join(", ")}};`);

  const lines = new Map<number, number>();
  const lineTag = ([from, to]: readonly [number, number]): number => {
    if (from > to) return -lineTag([to, from]);
    const known = lines.get(from * positions.length + to);
    if (known) return known;
    lines.set(from * positions.length + to, lines.size + 1);
    commands.push(`Line(${lines.size}) = {${tags([from, to])}};`);
    return lines.size;
  };
  for (const [panel, corners] of polygons.entries()) {
    const tag = panel + 1;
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
function volumesOf(facets: Facets, panels: readonly Panel[]): string[] {
  const sides = panels.flatMap((own, panel) => {
    const spaces = own.facets.map((facet) => facets.space[facet]);
    return [...new Set(spaces)].map((space) => ({ panel, space, isBaffle: spaces[0] === spaces[1] }));
  });
  const spaces = sides.map(({ space }) => space);
  const surfaces = (own: number[]): string => tags(own.map((side) => sides[side].panel));
  return indicesByKey(spaces, extent(spaces)[1] + 1).flatMap((own, space) => {
    const [tag, baffles] = [space + 1, own.filter((side) => sides[side].isBaffle)];
    return [
      `Surface Loop(${tag}) = {${surfaces(own.filter((side) => !sides[side].isBaffle))}};`,
      `Volume(${tag}) = {${tag}}; Physical Volume(${tag}) = {${tag}};`,
      ...(baffles.length > 0 ? [`Surface{${surfaces(baffles)}} In Volume{${tag}};`] : []),
    ];
  });
}
