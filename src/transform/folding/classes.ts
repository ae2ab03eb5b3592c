/** The classes of the rows, or those of the columns, numbered in the order of their first members. */
export interface Classes {
  readonly of: Int32Array;
  readonly first: Int32Array;
  readonly size: Int32Array;
}

export interface Symmetry {
  readonly rows: Classes;
  readonly columns: Classes;
}

/** A class for each distinct label. */
export function classesOf(labels: Int32Array): Classes {
  const shift = Math.clz32(labels.length | 1) - 1;
  // Open addressing, at most half full. A slot holds 1 more than the number of a class.
  const slots = new Int32Array(2 ** (32 - shift));
  const of = new Int32Array(labels.length);
  const first = new Int32Array(labels.length);
  const size = new Int32Array(labels.length);
  let count = 0;
  for (let k = 0; k < labels.length; k++) {
    let slot = Math.imul(labels[k], 0x9e3779b9) >>> shift;
    while (slots[slot] > 0 && labels[first[slots[slot] - 1]] !== labels[k]) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] === 0) {
      first[count++] = k;
      slots[slot] = count;
    }
    of[k] = slots[slot] - 1;
    size[of[k]]++;
  }
  return { of, first: first.slice(0, count), size: size.slice(0, count) };
}
