import type { EventBody, EventIds, SeenEvent } from '../../src/protocol/events.js';
import type { Random } from './random.js';

export const ORIGIN = 'https://simulated.example';

/** One session's events, on a clock of its own. */
export class Visit {
  readonly events: SeenEvent[] = [];
  readonly random: Random;
  url = ORIGIN;
  #time: number;
  #viewStart = 0;
  readonly #ids: EventIds;

  constructor(random: Random, start: number, anonUserId: string) {
    this.random = random;
    this.#time = start;
    this.#ids = { anonUserId, sessionId: random.id() };
    this.log({ type: 'session' });
  }

  get time(): number {
    return this.#time;
  }

  /** Gives the event's id. */
  log(body: EventBody): string {
    const id = this.random.id();
    this.events.push({ id, time: this.#time, ...this.#ids, ...body });
    return id;
  }

  /** Gives the milliseconds that passed. */
  wait(typicalMs: number): number {
    const ms = this.random.around(typicalMs);
    this.#time += ms;
    return ms;
  }

  open(path: string, referrer?: string): void {
    this.leave();
    this.url = ORIGIN + path;
    this.#ids.viewId = this.random.id();
    this.#viewStart = this.#time;
    this.log({ type: 'view', url: this.url, referrer });
  }

  leave(): void {
    if (!this.#ids.viewId) return;
    this.wait(6000);
    const durationMs = this.#time - this.#viewStart;
    this.log({
      type: 'view-end',
      url: this.url,
      durationMs,
      activeMs: Math.round(durationMs * this.random.between(0.5, 1)),
      scrollDepth: Math.round(this.random.between(25, 100)),
    });
  }
}
