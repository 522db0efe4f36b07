import { homedir } from "node:os";
import { join, posix, resolve, win32 } from "node:path";
import { saveText } from "#files";
import { PACKAGE_FOLDER } from "../lib/notebook/package.js";
import { requireFromTslab } from "./tslab.js";

/** The folder in which Jupyter keeps a user's data, by the rules of its `jupyter_core.paths`. */
export function userDataFolder(platform: NodeJS.Platform, environment: NodeJS.ProcessEnv, home: string): string {
  const { JUPYTER_DATA_DIR, JUPYTER_CONFIG_DIR, APPDATA, XDG_DATA_HOME } = environment;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (platform === "darwin") return posix.join(home, "Library", "Jupyter");
  if (platform !== "win32") return posix.join(XDG_DATA_HOME || posix.join(home, ".local", "share"), "jupyter");
  if (APPDATA) return win32.join(APPDATA, "jupyter");
  return win32.join(JUPYTER_CONFIG_DIR || win32.join(home, ".jupyter"), "data");
}

/** Registers the kernel for the user, or under `prefix`. Returns the folder that it wrote. */
export async function installKernel(prefix?: string): Promise<string> {
  // Under Jupyter, a missing tslab would show only as a kernel that keeps dying.
  requireFromTslab();
  const data = prefix ? join(prefix, "share", "jupyter") : userDataFolder(process.platform, process.env, homedir());
  const folder = resolve(data, "kernels", "hohlraum");
  const specification = {
    // Jupyter may be started with a PATH that has no Node, or another one.
    argv: [process.execPath, join(PACKAGE_FOLDER, "dist", "kernel.js"), "{connection_file}"],
    display_name: "Hohlraum (TypeScript)",
    language: "typescript",
    // Unlike a signal, a message reaches the server's thread while a cell is busy, and works on Windows.
    interrupt_mode: "message",
  };
  await saveText(join(folder, "kernel.json"), `${JSON.stringify(specification, null, 2)}\n`);
  return folder;
}
