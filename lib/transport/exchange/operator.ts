import type { Mesh } from "../../mesh/mesh.js";
import { diffuseState, FieldLayout } from "../field.js";
import type { Optics } from "../optics.js";
import { thickCells } from "../thick-cells.js";
import type { Operator } from "../transport.js";
import { arrivingFrom, type Exchange } from "./exchange.js";

/** Transport by a matrix of exchange. The method that found the matrix adds a way to gather at points. */
export function exchangeOperator(mesh: Mesh, exchange: Exchange, optics: Optics): Omit<Operator, "gatherer"> {
  const layout = new FieldLayout(mesh, exchange.areas.order > mesh.faces.count ? 1 : 0);
  const { samples } = exchange;
  return {
    ...diffuseState(layout, optics),
    apply: (state) =>
      Promise.resolve({
        irradiation: arrivingFrom(exchange, state),
        warnings: (sources) => (layout.terms > 0 ? thickCells(mesh, { layout, state, optics, ...sources }) : []),
      }),
    ...(samples && {
      *errorsOf(state) {
        const errors = yield* samples.productErrors(state, "smoothed");
        return errors.map((irradiation) => ({ irradiation, warnings: () => [] }));
      },
    }),
  };
}
