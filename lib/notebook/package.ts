import { createRequire } from "node:module";
import { dirname } from "node:path";

/** Loads and resolves as the installed package does, wherever the notebook is. */
export const requireOwn: NodeJS.Require = createRequire(import.meta.url);

export const PACKAGE_FOLDER: string = dirname(requireOwn.resolve("hohlraum/package.json"));

export const MANIFEST = requireOwn("hohlraum/package.json") as {
  version: string;
  peerDependencies: { tslab: string };
};
