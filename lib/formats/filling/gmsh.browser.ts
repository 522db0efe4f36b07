import { refuseWithoutGmsh } from "./outcome.js";

const refuse = (): never => refuseWithoutGmsh("a browser cannot start");

export { refuse as runGmsh, refuse as runGmshNow };
