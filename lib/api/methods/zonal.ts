import { keptFor } from "../../core/lazy.js";
import type { Mesh } from "../../mesh/mesh.js";
import { interceptionKey } from "../../transport/optics.js";
import type { Trace, TracedExchange } from "../../transport/transport.js";
import { planZonal, traceZonal, zonalExchange } from "../../transport/zonal/zonal.js";
import { Shelf } from "../shelf.js";
import { ownerOf, type Driver } from "./driver.js";

const traces = keptFor<Mesh, Shelf<Trace>>(() => new Shelf());
const exchanges = keptFor<Mesh, Shelf<TracedExchange>>(() => new Shelf());

export const zonal: Driver = {
  async solve({ model, problem: { mesh, optics }, work }, solveWith) {
    const plan = planZonal(mesh, optics, model.trace ?? {});
    const slot = traces(mesh).slot(model.trace ?? mesh, plan);
    const trace = await work.obtain("trace", slot, () => traceZonal(mesh, plan, work.job));
    return { reading: await solveWith(trace), method: trace.method, warnings: [] };
  },

  async exchange({ model, problem: { mesh, optics }, work }) {
    const options = model.trace ?? {};
    const settings = [options.azimuths, options.tracksPerCell, interceptionKey(optics)];
    const slot = exchanges(mesh).slot(ownerOf(model, optics), settings);
    const traced = await work.obtain("trace", slot, () => zonalExchange(mesh, optics, options, work.job));
    return { warnings: [], ...traced, followed: traced.exchange };
  },
};
