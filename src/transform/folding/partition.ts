/** Classes of the numbers below a size, which can only be split. A split costs in proportion to the members it moves. */
export class Partition {
  count = 1;
  /** Class `c` is `members[begin[c]]` to `members[end[c] - 1]`. */
  readonly members: Int32Array;
  readonly begin: Int32Array;
  readonly end: Int32Array;
  readonly classOf: Int32Array;
  private readonly position: Int32Array;
  /** What was added to each member since the last split. */
  private readonly key: Int32Array;
  /** The members that have a key are the last `keyed[c]` of their class. */
  private readonly keyed: Int32Array;
  private readonly keyedClasses: Int32Array;
  private keyedClassCount = 0;

  constructor(size: number) {
    this.members = new Int32Array(size);
    for (let k = 0; k < size; k++) this.members[k] = k;
    this.position = this.members.slice();
    this.begin = new Int32Array(size);
    this.end = new Int32Array(size).fill(size, 0, 1);
    this.classOf = new Int32Array(size);
    this.key = new Int32Array(size);
    this.keyed = new Int32Array(size);
    this.keyedClasses = new Int32Array(size);
  }

  /** Adds to a member's key. This reorders the members of its class. */
  add(member: number, amount: number): void {
    const c = this.classOf[member];
    const last = this.end[c] - 1 - this.keyed[c];
    this.key[member] += amount;
    if (this.position[member] > last) return;
    if (this.keyed[c]++ === 0) this.keyedClasses[this.keyedClassCount++] = c;
    this.swap(this.position[member], last);
  }

  /** Splits every class by its members' keys, and clears them. The largest part keeps the number of its class. */
  split(): void {
    while (this.keyedClassCount > 0) this.splitClass(this.keyedClasses[--this.keyedClassCount]);
  }

  private splitClass(c: number): void {
    const { members, key } = this;
    const end = this.end[c];
    const first = end - this.keyed[c];
    this.keyed[c] = 0;
    this.end[c] = first;
    this.sort(first, end);
    for (let from = first, to = first; from < end; from = to) {
      const shared = key[members[from]];
      while (to < end && key[members[to]] === shared) key[members[to++]] = 0;
      this.addPart(c, from, to);
    }
  }

  /** Of a new part and the largest so far, the smaller becomes a class. */
  private addPart(c: number, from: number, to: number): void {
    const { begin, end } = this;
    if (to - from > end[c] - begin[c]) {
      this.addClass(begin[c], end[c]);
      begin[c] = from;
      end[c] = to;
    } else this.addClass(from, to);
  }

  private addClass(from: number, to: number): void {
    if (from === to) return;
    for (let k = from; k < to; k++) this.classOf[this.members[k]] = this.count;
    this.begin[this.count] = from;
    this.end[this.count++] = to;
  }

  /** Three-way quicksort by key: one pass where the keys are all the same, as most are. */
  private sort(from: number, to: number): void {
    const { members, key } = this;
    while (to - from > 1) {
      const pivot = key[members[(from + to) >>> 1]];
      let below = from;
      let above = to;
      for (let k = from; k < above;) {
        const own = key[members[k]];
        if (own > pivot) this.swap(k, --above);
        else if (own < pivot) this.swap(k++, below++);
        else k++;
      }
      this.sort(from, below);
      from = above;
    }
  }

  private swap(a: number, b: number): void {
    const { members, position } = this;
    const member = members[a];
    position[(members[a] = members[b])] = a;
    position[(members[b] = member)] = b;
  }
}
