/** A small seeded generator (Mulberry32), cheap enough for many millions of draws. */
export class Random {
  private state: number;

  /** Each `stream` of a seed is a sequence of its own. */
  constructor(seed: number, stream = 0) {
    this.state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(stream + 1, 0x85ebca6b);
  }

  /** A whole number from 0 up to `limit`, which is left out. */
  below(limit: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 2) % (limit || 1);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** From `least` to `most` results of `make`. */
  several<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    const items = [];
    const count = least + this.below(most - least + 1);
    for (let index = 0; index < count; index++) items.push(make(index));
    return items;
  }
}
