/** Bounds the work in flight by its total weight. Work starts in the order in which it was asked for. */
export class Budget {
  #left: number;
  readonly #waiting: { weight: number; start(): void }[] = [];

  constructor(total: number) {
    this.#left = total;
  }

  tryTake(weight: number): boolean {
    if (this.#waiting.length > 0 || weight > this.#left) return false;
    this.#left -= weight;
    return true;
  }

  /** `weight` must not be above the total. */
  async take(weight: number): Promise<void> {
    if (!this.tryTake(weight)) await new Promise<void>((start) => this.#waiting.push({ weight, start }));
  }

  give(weight: number): void {
    this.#left += weight;
    for (let next = this.#waiting[0]; next !== undefined && next.weight <= this.#left; next = this.#waiting[0]) {
      this.#left -= next.weight;
      this.#waiting.shift();
      next.start();
    }
  }
}
