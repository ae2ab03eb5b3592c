import type { Problem } from "../../model/problem.js";
import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import { classesOf, type Symmetry } from "./classes.js";
import type { Colours } from "./colours.js";
import { hashed } from "./hashes.js";
import { Partition } from "./partition.js";

/** A matrix whose column `k` leads to the partition's members `offset + index[p]`. */
interface Edges {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly weight: Int32Array;
  readonly offset: number;
}

/**
 * Refines the colours until the members of each class have the same entries of `A` and `Q` in every other class, as far
 * as hashes tell. Returns nothing once there are more than `mostClasses`.
 *
 * Each class splits the others once, in the order of their numbers. The largest part of a split keeps its number and so
 * gets no new turn: its sums follow from those of the whole and the other parts. An entry is thus visited O(log n)
 * times, however many rounds it would take (Hopcroft's rule).
 */
export function refine(
  { matrix, hessian }: Problem,
  transposed: SparseMatrix,
  colours: Colours,
  mostClasses: number,
  limits: Limits,
): Symmetry | undefined {
  const { rows, columns } = matrix;
  const partition = colouredPartition(colours);
  const ofColumns = hessian ? [edgesOf(matrix, columns), edgesOf(hessian, 0)] : [edgesOf(matrix, columns)];
  const ofRows = [edgesOf(transposed, 0)];
  const splitter = new Int32Array(Math.max(rows, columns));
  for (let c = 0; c < partition.count; c++) {
    if (partition.count > mostClasses) return undefined;
    limits.pollAt(c);
    const isRow = partition.members[partition.begin[c]] >= columns;
    // A copy, since `Q` leads back into the class and reorders it.
    const size = copyMembers(partition, c, isRow ? columns : 0, splitter);
    for (const edges of isRow ? ofRows : ofColumns) addWeights(partition, edges, splitter, size);
    partition.split();
  }
  const { classOf } = partition;
  return { columns: classesOf(classOf.subarray(0, columns)), rows: classesOf(classOf.subarray(columns)) };
}

/** Of the columns and then the rows. */
function colouredPartition({ columns, rows }: Colours): Partition {
  const partition = new Partition(columns.length + rows.length);
  // The lowest bit keeps rows and columns apart.
  for (let j = 0; j < columns.length; j++) partition.add(j, columns[j] & ~1);
  for (let i = 0; i < rows.length; i++) partition.add(columns.length + i, rows[i] | 1);
  partition.split();
  return partition;
}

function edgesOf({ start, index, value }: SparseMatrix, offset: number): Edges {
  return { start, index, weight: hashed(value), offset };
}

function copyMembers({ members, begin, end }: Partition, c: number, offset: number, copy: Int32Array): number {
  const size = end[c] - begin[c];
  for (let k = 0; k < size; k++) copy[k] = members[begin[c] + k] - offset;
  return size;
}

function addWeights(partition: Partition, edges: Edges, lines: Int32Array, count: number): void {
  const { start, index, weight, offset } = edges;
  for (let k = 0; k < count; k++) {
    for (let p = start[lines[k]], end = start[lines[k] + 1]; p < end; p++) partition.add(offset + index[p], weight[p]);
  }
}
