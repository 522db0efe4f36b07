export { arc, circle } from "./api/curves.js";
export { enclosure } from "./api/enclosure.js";
export { HohlraumError } from "./core/errors.js";
export { STEFAN_BOLTZMANN } from "./physics/black-body.js";
export { materials } from "./physics/materials.js";
