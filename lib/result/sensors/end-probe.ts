// A single line of sight can afford a probe where it ends. That resolves the shadows and corners within a face.
import { between } from "../../geometry/vector.js";
import { NUDGE } from "../../mesh/locate.js";
import { pointOf } from "../../mesh/mesh.js";
import { isDirectional } from "../../transport/optics.js";
import type { Reading } from "../reading.js";
import { scatterOf } from "../standard-errors.js";
import type { Landing } from "./follower.js";
import type { Estimate } from "./settling.js";
import { sourcesOf } from "./sources.js";

/** A wall that adds less than this share of a reading is not worth a probe. */
const NOTICEABLE = 1e-4;

/** The estimate with what leaves the line's end taken from a probe there, in place of the face's linear function. */
export function withEndProbed(reading: Reading, estimate: Estimate, { face, point, transmittance }: Landing): Estimate {
  const { mesh, problem, onFaces, brightest } = sourcesOf(reading);
  if (mesh.dimension === 1 || face >= mesh.faces.onWalls || !onFaces.isSolved(face)) return estimate;
  if (transmittance * brightest < NOTICEABLE * estimate.power) return estimate;
  const within = between(Array.from(point.subarray(0, mesh.dimension)), pointOf(mesh, mesh.faces.centre, face), NUDGE);
  const [probed, ...variants] = [reading, ...reading.variants].map(({ probes }) => {
    const { radiativeFlux, incidentFlux } = probes().onFace(face, within, (side) => side === face);
    return radiativeFlux + (1 - problem.optics.specularReflectivity[face]) * incidentFlux;
  });
  if (Number.isNaN(probed)) return estimate;
  // Among mirrors and anisotropic scattering, only a method that samples gathers at the point. Others interpolate too.
  const isGathered = variants.length > 0 || !isDirectional(problem.optics);
  const noise = variants.length > 0 ? transmittance * scatterOf(probed, variants) : 0;
  return {
    ...estimate,
    power: Math.max(0, estimate.power + transmittance * (probed - onFaces.at(face, point, false))),
    solutionError: Math.hypot(estimate.solutionError, noise),
    doubt: estimate.doubt - (isGathered ? transmittance * onFaces.doubtOn(face) : 0),
  };
}
