import { scatteringCosine } from "../../physics/phase-function.js";
import type { Sequence } from "./sequence.js";

/** A ray in three dimensions, of whose position only x and y matter. */
export class Ray {
  x = 0.5;
  y = 0.5;
  /** A unit vector. */
  dx = 0.6;
  dy = 0.64;
  dz = 0.48;
  /** The tile of the terrain that it is in. */
  tile = 0;

  /** A direction that is uniform over the sphere, from its share of a turn about z and its cosine to z. */
  aim(turn: number, dz: number): void {
    const inPlane = Math.sqrt(1 - dz * dz);
    const cosine = Math.cos(2 * Math.PI * turn);
    this.dx = inPlane * cosine;
    this.dy = inPlane * sineOf(turn, cosine);
    this.dz = dz;
  }

  /** A direction in a slab, from its cosine to x and its share of a turn about x. */
  aimInSlab(dx: number, turn: number): void {
    this.aim(turn, dx);
    this.dz = this.dx;
    this.dx = dx;
  }

  /**
   * A direction by Lambert's law, about a normal in the plane. The sine of its angle within the plane is then uniform,
   * and is given. Its z component is independent of that, and is distributed as one coordinate of a point in a disc.
   */
  aimFromWall(normalX: number, normalY: number, sine: number, sequence: Sequence): void {
    const dz = Math.sqrt(sequence.next()) * Math.cos((Math.PI / 2) * sequence.next());
    const inPlane = Math.sqrt(1 - dz * dz);
    const cosine = Math.sqrt(1 - sine * sine);
    this.dx = inPlane * (cosine * normalX - sine * normalY);
    this.dy = inPlane * (cosine * normalY + sine * normalX);
    this.dz = dz;
  }

  mirror(normalX: number, normalY: number): void {
    const twice = 2 * (this.dx * normalX + this.dy * normalY);
    this.dx -= twice * normalX;
    this.dy -= twice * normalY;
  }

  /** Turns by an angle from the phase function, to any side. */
  scatter(asymmetry: number, sequence: Sequence): void {
    const { dx, dy, dz } = this;
    const cosine = scatteringCosine(asymmetry, sequence.next());
    this.aim(sequence.next(), cosine);
    // That is the new direction if the old one was z. A reflection that takes ±z to the old one carries it along.
    const sign = dz < 0 ? -1 : 1;
    const overlap = (dx * this.dx + dy * this.dy) / (1 + sign * dz);
    this.dz = cosine * dz - sign * (dx * this.dx + dy * this.dy);
    this.dx += (cosine - overlap) * dx;
    this.dy += (cosine - overlap) * dy;
  }
}

/** A square root costs far less than a sine. */
function sineOf(turn: number, cosine: number): number {
  return Math.sign(0.5 - turn) * Math.sqrt(1 - cosine * cosine);
}
