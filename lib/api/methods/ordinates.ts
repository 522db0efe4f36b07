import { keptFor } from "../../core/lazy.js";
import type { Mesh } from "../../mesh/mesh.js";
import { traceOrdinates } from "../../transport/ordinates/ordinates.js";
import { planOrdinates } from "../../transport/ordinates/resolution.js";
import type { Trace } from "../../transport/transport.js";
import { Shelf } from "../shelf.js";
import { refuseExchange, type Driver } from "./driver.js";

const traces = keptFor<Mesh, Shelf<Trace>>(() => new Shelf());

export const ordinates: Driver = {
  async solve({ model, problem: { mesh, optics }, work }, solveWith) {
    const plan = planOrdinates(mesh, optics, model.trace ?? {});
    const slot = traces(mesh).slot(model.trace ?? mesh, plan);
    const trace = await work.obtain("trace", slot, () => traceOrdinates(mesh, plan, work.job));
    return { reading: await solveWith(trace), method: trace.method, warnings: [] };
  },
  exchange: () => refuseExchange("ordinates"),
};
