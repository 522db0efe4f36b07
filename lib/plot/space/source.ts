// Marks the faces or cells that radiation leaves. They are given by their places in an exchange, faces first.
import { keptFor } from "../../core/lazy.js";
import { pointAt } from "../../geometry/space/polygons.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { regularPolygon } from "../ray-marks.js";
import { PENS, RING } from "../source-mark.js";
import type { Markers, Part } from "./scene.js";
import type { Batch } from "./surfaces.js";

export function markSource(batch: Batch, source: readonly number[], placeOf: (member: number) => number): Batch {
  const places = new Set(source);
  const marked = keptFor((part: Part): Part => ({ ...part, isSource: true }));
  return {
    ...batch,
    partOf: (member) => (places.has(placeOf(member)) ? marked(batch.partOf(member)) : batch.partOf(member)),
  };
}

/** A single face or cell may be too small to outline, or lie in no slice. */
export function ringAround({ faces, cells }: SpaceMesh, source: readonly number[]): Markers[] {
  if (source.length !== 1) return [];
  const [place] = source;
  const places = [place < faces.count ? pointAt(faces.centre, place) : pointAt(cells.centre, place - faces.count)];
  const shape = [regularPolygon(24, RING)];
  return PENS.map((pen) => ({ name: "source", places, shape, colour: pen.stroke, width: pen["stroke-width"] }));
}
