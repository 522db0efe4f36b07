// Cells that are ready take turns, from the top down as in Jupyter, since they share one thread. What the reader has
// just asked for goes first. A slow cell keeps running, but no longer holds up the rest.

/** The milliseconds for which a running cell holds up one that is urgent, and any other. */
const PATIENCE = { urgent: 100, other: 2000 };

interface Ticket {
  readonly number: number;
  readonly isUrgent: boolean;
  readonly signal: AbortSignal;
  /** It must not reject. */
  readonly work: () => Promise<void>;
}

export class Turns {
  #waiting: Ticket[] = [];
  #latest: { ticket: Ticket; since: number } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Does the work when its turn comes, unless the signal has fired by then. */
  take(ticket: Ticket): void {
    this.#waiting.push(ticket);
    queueMicrotask(() => this.#plan());
  }

  /**
   * A turn is given by a timer, so that the cells that become ready in the meantime are considered. But a browser holds
   * each timer for 4 ms, which is too long between the cells of one frame.
   */
  #plan(): void {
    clearTimeout(this.#timer);
    const next = this.#next();
    if (!next) return;
    const latest = this.#latest?.ticket.signal.aborted ? undefined : this.#latest;
    if (!latest && next.isUrgent) {
      this.#start();
      return;
    }
    const due = latest ? latest.since + PATIENCE[next.isUrgent ? "urgent" : "other"] : 0;
    this.#timer = setTimeout(() => this.#start(), Math.max(0, due - performance.now()));
  }

  #next(): Ticket | undefined {
    this.#waiting = this.#waiting.filter(({ signal }) => !signal.aborted);
    return this.#waiting.sort((a, b) => Number(b.isUrgent) - Number(a.isUrgent) || a.number - b.number).at(0);
  }

  #start(): void {
    const ticket = this.#next();
    if (!ticket) return;
    this.#waiting.shift();
    this.#latest = { ticket, since: performance.now() };
    void ticket.work().then(() => {
      if (this.#latest?.ticket === ticket) this.#latest = undefined;
      this.#plan();
    });
    this.#plan();
  }
}
