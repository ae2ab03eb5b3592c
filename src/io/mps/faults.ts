import { show } from "../../model/input-error.js";
import type { Line } from "./line.js";

/**
 * Why a line is not valid as it is split. It is returned, and put into words only if no other layout fits either: an
 * exception would cost many times as much as the line.
 */
export type Fault = (line: Line) => string;

export function badLayout(expected: string): Fault {
  return (line) => `expected ${expected}, found ${show(line.rest(0).replace(/\s+/g, " "))}`;
}

export function badField(field: number, expected: string): Fault {
  return (line) => `expected ${expected}, found ${show(line.text(field))}`;
}

export function badNumber(field: number, expected = "a number"): Fault {
  return (line) => {
    const hint = /^[+-]?[\d.]*,[\d,.]+$/.test(line.text(field))
      ? "; write decimals with a point, and no separators"
      : "";
    return badField(field, expected)(line) + hint;
  };
}

export function notFinite(field: number): Fault {
  return badNumber(field, "a finite number");
}

export function unknownRow(field: number): Fault {
  return (line) => `unknown row ${show(line.text(field))}: expected a name from ROWS`;
}

export function unknownColumn(field: number): Fault {
  return (line) => `unknown column ${show(line.text(field))}: expected a name from COLUMNS`;
}

export const duplicateRow: Fault = (line) => `duplicate row ${show(line.text(1))}`;
export const unknownMarker: Fault = (line) => `the marker ${show(line.text(2).toUpperCase())} is not supported`;

export function badSense(field: number): Fault {
  return (line) => `expected MIN or MAX, found ${show(line.rest(field))}`;
}
