/** A seeded source of numbers. Each `label` gives a sequence of its own. It also runs inside the servers. */
export class Random {
  #state: number;

  constructor(seed: number, label = "") {
    this.#state = [...label].reduce((state, char) => Math.imul(state ^ char.charCodeAt(0), 16_777_619), seed);
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.#state = (this.#state + 0x9e37_79b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x85eb_ca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2_ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  /** A whole number from `least` to `most`. */
  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<A>(choices: readonly A[]): A | undefined {
    return choices[this.between(0, choices.length - 1)];
  }

  bytes(length: number): Uint8Array {
    const words = new Uint32Array(Math.ceil(length / 4));
    for (let at = 0; at < words.length; at++) words[at] = this.next() * 2 ** 32;
    return new Uint8Array(words.buffer, 0, length);
  }
}
