// What arrives at a single point.
//
// Rays that are gathered through the solved sources know nothing of the set of directions, and so smooth its ray effects.
// In thick cells the sweep's own field is better: a net flux there is a tiny difference, which only the scheme that
// balanced it gets right. It is used with specular walls and anisotropic scattering too, which those rays do not follow.
import { lazy } from "../../core/lazy.js";
import { locateCell } from "../../mesh/locate.js";
import { interpolator, opacityOfCell } from "../interpolation.js";
import { isDirectional } from "../optics.js";
import type { Gatherer } from "../transport.js";
import { gathererThrough } from "../zonal/given-sources.js";
import { mirrorFacesOf, trapsRadiation } from "../zonal/symmetry.js";
import { diffusedLike, type OrdinateState } from "./state.js";

export function ordinateGatherer(bound: OrdinateState, state: Float64Array, irradiation: Float64Array): Gatherer {
  const { mesh, optics, layout, extinction } = bound;
  const rays = lazy(() =>
    gathererThrough(mesh, { ...optics, extinction }, layout, diffusedLike(bound, state, irradiation)),
  );
  const own = interpolator(mesh, optics, layout, irradiation, (point) => rays().inSpace(point));
  // The upwind scheme is there to be compared with other codes, which have no such rays.
  if (layout.terms === 1 || isDirectional(optics) || trapsRadiation(mesh, mirrorFacesOf(optics))) return own;

  const blend = (cell: number | undefined, read: (gatherer: Gatherer) => number): number => {
    const share = cell === undefined ? 0 : opacityOfCell(mesh, optics, cell);
    return share > 0.999 ? read(own) : share * (share && read(own)) + (1 - share) * read(rays());
  };
  return {
    inSpace: (point, isOneOfMany) =>
      blend(locateCell(mesh, point)?.element, (each) => each.inSpace(point, isOneOfMany)),
    onFace: (face, point, given) => blend(mesh.faces.cell[face], (each) => each.onFace(face, point, given)),
  };
}
