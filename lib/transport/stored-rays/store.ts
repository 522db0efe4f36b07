// The batches that one thread casts, keeps and evaluates.
import type { PartKind } from "../../compute/parts.js";
import { Kernel } from "../../compute/webassembly.js";
import { lazy } from "../../core/lazy.js";
import { groupCount, type Batch } from "./batch.js";
import { Caster, type Cast, type Links, type Scene } from "./caster.js";
import { binary } from "./march.wasm.js";
import { addMeans, addWalls } from "./tally.js";

/** What leaves the cells and faces in one band. */
export interface Band {
  /** The kernel's records. */
  readonly cells: Float64Array;
  readonly radiosities: Float64Array;
}

export type StoreRequest =
  | { readonly cast: Int32Array }
  | { readonly resume: Float64Array }
  /** Batches are numbered as they are cast. */
  | { readonly evaluate: readonly number[]; readonly bands: readonly Band[] };

/** Where the mesh is not split, all that ties pieces to elements stays with them. */
export type Receipt = Omit<Cast, "batch" | "links"> & { readonly bytes: number; readonly links: Links | undefined };

/**
 * An evaluation gives an array for each batch and then each band. It has the two means of each element; or, where the
 * mesh is split, what each piece emits and transmits, for each pass in turn.
 */
export type StoreReply = Receipt | Float64Array[];

interface Functions {
  readonly FREE: WebAssembly.Global;
  march(groups: number, groupCount: number, steps: number, cells: number, stretch: number, results: number): void;
}

/** Batches live in ordinary arrays, which the garbage collector can free, and pass through this one at a time. */
const kernel = lazy(() => new Kernel<Functions>(binary));

export const storePart: PartKind<Scene, StoreRequest, StoreReply> = {
  name: "stored rays",
  create(scene) {
    const caster = new Caster(scene);
    const kept: { batch: Batch; links: Links | undefined }[] = [];
    return (request) => {
      if ("evaluate" in request) {
        const addresses = loadBands(request.bands);
        return request.evaluate.flatMap((index) => evaluate(scene, kept[index], request.bands, addresses));
      }
      const { batch, links, ...rest } = "cast" in request ? caster.cast(request.cast) : caster.resume(request.resume);
      kept.push({ batch, links: scene.partOf ? undefined : links });
      const bytes = [batch.groups, batch.steps, links.next, links.weights].reduce(
        (total, own) => total + own.byteLength,
        0,
      );
      return { ...rest, bytes, links: scene.partOf && links };
    };
  },
  movable: (reply) => (Array.isArray(reply) ? reply : [reply.handed]).map(({ buffer }) => buffer as ArrayBuffer),
};

const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);

/** Returns the address of each band's cells, and then the first that is free. */
function loadBands(bands: readonly Band[]): number[] {
  const addresses = [kernel().functions.FREE.value as number];
  bands.forEach(({ cells }, band) => {
    addresses.push(addresses[band] + aligned(cells.byteLength));
    kernel().reserve(addresses[band + 1]);
    kernel().write(addresses[band], cells);
  });
  return addresses;
}

/** A batch fits in the processor's cache, so it is read from memory once for all the bands and passes. */
function evaluate(
  { fan: { passes }, isMirror }: Scene,
  { batch, links }: { batch: Batch; links: Links | undefined },
  bands: readonly Band[],
  addresses: readonly number[],
): Float64Array[] {
  const steps = addresses[bands.length];
  const groups = steps + aligned(batch.steps.byteLength);
  const results = groups + aligned(batch.groups.byteLength);
  kernel().reserve(results + 16 * (batch.pieces + 1));
  kernel().write(steps, batch.steps);
  kernel().write(groups, batch.groups);
  const values = kernel().view(results, 2 * batch.pieces);

  return bands.map(({ radiosities }, band) => {
    const reply = new Float64Array(links ? 2 * links.elements.length : passes.length * values.length);
    passes.forEach((pass, i) => {
      kernel().functions.march(groups, groupCount(batch), steps, addresses[band], pass.stretch, results);
      if (!links) reply.set(values, i * values.length);
      else {
        addWalls(values, links, radiosities);
        addMeans(reply, values, links, pass, isMirror.length);
      }
    });
    return reply;
  });
}
