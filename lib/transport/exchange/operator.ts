import type { Mesh } from "../../mesh/mesh.js";
import { diffuseState, FieldLayout } from "../field.js";
import type { Optics } from "../optics.js";
import type { Operator } from "../transport.js";
import { arrivingFrom, type Exchange } from "./exchange.js";

/** Transport by a matrix of exchange. The method that found the matrix adds a way to gather at points. */
export function exchangeOperator(mesh: Mesh, exchange: Exchange, optics: Optics): Omit<Operator, "gatherer"> {
  const state = diffuseState(new FieldLayout(mesh, exchange.areas.order > mesh.faces.count ? 1 : 0), optics);
  return {
    ...state,
    apply: (leaving) => Promise.resolve({ irradiation: arrivingFrom(exchange, leaving), warnings: () => [] }),
  };
}
