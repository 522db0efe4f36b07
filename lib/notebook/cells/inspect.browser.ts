// Node's own code, made portable, so that a value prints in a page just as it does in Jupyter.
export { format, inspect, stripVTControlCharacters } from "node-inspect-extracted";
