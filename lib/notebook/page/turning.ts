// The script that goes with each three-dimensional figure in Jupyter.
import { watchFigures } from "../../plot/space/turning.js";

watchFigures();
