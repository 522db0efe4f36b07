// The script that goes with each figure in Jupyter.
import { watchPointer } from "../../display/pointer.js";

watchPointer();
