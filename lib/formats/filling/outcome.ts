// What running Gmsh comes to, in Node and in a browser.
import { HohlraumError } from "../../core/errors.js";

export const GMSH_STAGE = "Filling with Gmsh";

/** The bytes of a mesh file, or why there is none. */
export type GmshOutcome = { readonly mesh: Uint8Array } | { readonly failure: string };

/** `fault` completes "Gmsh, which …". */
export function refuseWithoutGmsh(fault: string): never {
  throw new HohlraumError(
    "missing-package",
    `A medium in this shape needs tetrahedra from Gmsh, which ${fault}. Run this in Node with Gmsh installed ` +
      '("apt install gmsh", "brew install gmsh", "pip install gmsh", or from https://gmsh.info); or mesh the ' +
      "volume yourself, and give that file to readGeometry(). A plain .box() needs no Gmsh.",
  );
}
