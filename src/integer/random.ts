/** Irregular numbers that are the same in every solve (Marsaglia's xorshift). */
export class Random {
  private state = 0x2545f491;

  /** An integer from 0 to `count − 1`. */
  below(count: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 2) % count;
  }

  shuffled(items: number[]): number[] {
    for (let k = items.length - 1; k > 0; k--) {
      const other = this.below(k + 1);
      [items[k], items[other]] = [items[other], items[k]];
    }
    return items;
  }
}
