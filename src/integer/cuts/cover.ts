import { FEASIBILITY, INTEGRALITY, roundingError } from "../tolerances.js";
import type { Aggregation } from "./aggregation.js";
import { type Cut, cutOfLiterals, levelOf } from "./cut.js";

/** Lifting is given up when the coefficients of the cut add up to more than this. */
const LARGEST_SUM = 1000;

interface Item {
  readonly literal: number;
  readonly weight: number;
  readonly level: number;
}

/** `Σ weight · literal ≤ capacity`, with room for every error. */
interface Knapsack {
  readonly items: Item[];
  readonly capacity: number;
}

/** One side of a row, with all but its binary columns at the bounds that help it most. Nothing if it cannot give a cut. */
function knapsackOf(aggregation: Aggregation, i: number, sign: number): Knapsack | undefined {
  const { n, rows, lower, upper, integer, point, reach } = aggregation;
  let capacity = sign * (sign > 0 ? upper[n + i] : lower[n + i]);
  const items: Item[] = [];
  for (let p = rows.start[i]; p < rows.start[i + 1] && capacity < Infinity; p++) {
    const j = rows.index[p];
    const a = sign * rows.value[p];
    capacity -= a * (a > 0 ? lower[j] : upper[j]);
    const literal = 2 * j + Number(a > 0);
    if (integer[j] && lower[j] === 0 && upper[j] === 1)
      items.push({ literal, weight: Math.abs(a), level: levelOf(literal, point) });
  }
  if (capacity === Infinity || items.every(({ weight }) => weight === items[0].weight)) return undefined;
  const error = roundingError(2 * (rows.start[i + 1] - rows.start[i]), 2 * reach[n + i] + Math.abs(capacity));
  return { items, capacity: capacity + FEASIBILITY + error };
}

/** Items that do not all fit, none of them needless, taken from the front of the list. */
function minimalCover(items: Item[], capacity: number): Item[] | undefined {
  let [count, excess] = [0, -capacity];
  while (count < items.length && excess <= 0) excess += items[count++].weight;
  if (excess <= 0) return undefined;
  const cover: Item[] = [];
  for (const item of items.slice(0, count).sort((a, b) => a.level - b.level || a.weight - b.weight)) {
    if (item.weight < excess) excess -= item.weight;
    else cover.push(item);
  }
  return cover;
}

/** An inequality that grows item by item, with the least weight at which its left side reaches each value. */
class Lifting {
  readonly literals: number[] = [];
  readonly coefficients: number[] = [];
  readonly least = [0];

  /** The largest value of the left side within a capacity. */
  most(capacity: number): number {
    let value = this.least.length - 1;
    while (value > 0 && this.least[value] > capacity) value--;
    return value;
  }

  add({ literal, weight }: Item, coefficient: number, largest = Infinity): void {
    if (coefficient <= 0) return;
    const { least } = this;
    this.literals.push(literal);
    this.coefficients.push(coefficient);
    for (let k = 0; k < coefficient && least.length <= largest; k++) least.push(Infinity);
    for (let value = least.length - 1; value > 0; value--)
      least[value] = Math.min(least[value], least[Math.max(0, value - coefficient)] + weight);
  }
}

function lifted({ items, capacity }: Knapsack, cover: Item[], point: Float64Array): Cut | undefined {
  const full = cover.filter(({ level }) => level > 1 - INTEGRALITY);
  let room = full.reduce((left, { weight }) => left - weight, capacity);
  if (room < 0) return undefined;
  const lifting = new Lifting();
  for (const item of cover) if (item.level <= 1 - INTEGRALITY) lifting.add(item, 1);
  let limit = lifting.most(room);
  const inCover = new Set(cover);
  const later: Item[] = [];
  for (const item of items) {
    if (inCover.has(item)) continue;
    if (item.level <= INTEGRALITY || item.weight > room) later.push(item);
    else lifting.add(item, limit - lifting.most(room - item.weight));
    if (lifting.least.length > LARGEST_SUM) return undefined;
  }
  for (const item of full) {
    room += item.weight;
    const coefficient = Math.max(0, lifting.most(room) - limit);
    lifting.add(item, coefficient);
    limit += coefficient;
    if (lifting.least.length > LARGEST_SUM) return undefined;
  }
  lifting.least.length = limit + 1;
  for (const item of later) lifting.add(item, limit - lifting.most(room - item.weight), limit);
  return cutOfLiterals(lifting.literals, lifting.coefficients, limit, point);
}

/**
 * A lifted cover inequality of `sign` times row `i` (Gu, Nemhauser and Savelsbergh, "Lifted cover inequalities for 0-1
 * integer programs: computation", 1998). The cover's items at 1 are held there at first, and lifted down later.
 */
export function coverCut(aggregation: Aggregation, i: number, sign: number): Cut | undefined {
  const knapsack = knapsackOf(aggregation, i, sign);
  if (!knapsack) return undefined;
  const used = knapsack.items
    .sort((a, b) => b.level - a.level || b.weight - a.weight)
    .filter(({ level }) => level > INTEGRALITY);
  const cover = minimalCover(used, knapsack.capacity);
  return cover && lifted(knapsack, cover, aggregation.point);
}
