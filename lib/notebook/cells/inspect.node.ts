export { format, inspect, stripVTControlCharacters } from "node:util";
