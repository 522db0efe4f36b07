import { HohlraumError } from "../../core/errors.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import type { Resolution } from "../mesh.js";
import type { SpaceMesh } from "./space-mesh.js";

/** Fills a drawn or imported surface with cells. */
export const fillWithGas: (geometry: SpaceGeometry, resolution: Resolution) => SpaceMesh = () => {
  throw new HohlraumError("unsupported", "A medium needs cells. Use .box(), or read a mesh of the volume.");
};
