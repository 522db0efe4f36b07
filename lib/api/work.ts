import type { Job } from "../core/job.js";
import type { Slot } from "./shelf.js";

/** The seconds that each stage took. A stage that was kept from before took 0. */
export interface Timing {
  readonly mesh: number;
  readonly trace: number;
  readonly solve: number;
}

/** One call's way through the stages. */
export class Work {
  readonly job: Job;
  readonly timing = { mesh: 0, trace: 0, solve: 0 };

  constructor(job: Job) {
    this.job = job;
  }

  /** What a slot holds. If it has to be made, the time counts toward a stage. */
  obtain<Value>(stage: keyof Timing, slot: Slot<Value>, make: () => Promise<Value>): Promise<Value> {
    return slot.obtain(this.job, async () => {
      const start = performance.now();
      const value = await make();
      this.timing[stage] += (performance.now() - start) / 1000;
      return value;
    });
  }
}
