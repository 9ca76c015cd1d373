/** Bounds the work in flight by its total weight. Work starts in the order in which it was asked for. */
export class Budget {
  #left: number;
  readonly #waiting: { weight: number; start(): void }[] = [];

  constructor(total: number) {
    this.#left = total;
  }

  /** Waits for room, then starts `work` and adds it to `running`. `weight` must not be above the total. */
  async start<A>(running: Promise<A>[], weight: number, work: () => Promise<A>): Promise<void> {
    if (!this.#tryTake(weight)) await new Promise<void>((start) => this.#waiting.push({ weight, start }));
    running.push(work().finally(() => this.#give(weight)));
  }

  /** For work that nests. With no room it is done on the spot: to wait for room that its parents hold could deadlock. */
  async startOrRun<A>(running: Promise<A>[], work: () => Promise<A>): Promise<void> {
    running.push(this.#tryTake(1) ? work().finally(() => this.#give(1)) : Promise.resolve(await work()));
  }

  #tryTake(weight: number): boolean {
    if (this.#waiting.length > 0 || weight > this.#left) return false;
    this.#left -= weight;
    return true;
  }

  #give(weight: number): void {
    this.#left += weight;
    for (let next = this.#waiting[0]; next !== undefined && next.weight <= this.#left; next = this.#waiting[0]) {
      this.#left -= next.weight;
      this.#waiting.shift();
      next.start();
    }
  }
}
