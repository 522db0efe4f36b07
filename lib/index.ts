export { HohlraumError } from "./core/errors.js";
