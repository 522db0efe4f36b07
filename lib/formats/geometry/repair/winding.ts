// Makes faces that are joined wind alike. Which way a whole closed surface faces is decided later, with the enclosure.
import { sum } from "../../../core/arrays.js";
import type { Element } from "../raw-mesh.js";
import { eachJoint, Joints } from "./joints.js";

interface Neighbour {
  readonly face: number;
  readonly disagrees: boolean;
}

/** Turns the lesser area of each connected sheet. A sheet like a Möbius strip cannot be mended: `twisted` has a face of each. */
export function windAlike(
  faces: readonly Element[],
  dimension: 1 | 2,
  areas: ArrayLike<number>,
): { turned: number[]; twisted: number[] } {
  const neighbours = neighboursOf(faces, dimension);
  const senses = new Int8Array(faces.length);
  const [turned, twisted]: number[][] = [[], []];
  for (let seed = 0; seed < faces.length; seed++) {
    if (senses[seed] !== 0) continue;
    senses[seed] = 1;
    const sheet = [seed];
    let isTwisted = false;
    for (const current of sheet) {
      for (const { face, disagrees } of neighbours[current]) {
        const sense = disagrees ? -senses[current] : senses[current];
        if (senses[face] === 0) sheet.push(face);
        senses[face] ||= sense;
        isTwisted ||= senses[face] !== sense;
      }
    }
    const kept = sum(sheet.map((face) => senses[face] * areas[face])) < -1e-9 * areas[seed] ? -1 : 1;
    if (isTwisted) twisted.push(seed);
    else for (const face of sheet) if (senses[face] !== kept) turned.push(face);
  }
  for (const face of turned) faces[face].corners.reverse();
  return { turned, twisted };
}

/** Only a joint of exactly two faces says how they should wind, and not if one is a copy of the other. */
function neighboursOf(faces: readonly Element[], dimension: 1 | 2): Neighbour[][] {
  const most = sum(faces.map(({ corners }) => corners.length));
  const joints = new Joints(most);
  const [uses, senses, pairs] = [new Int32Array(most), new Int32Array(most), new Int32Array(2 * most)];
  faces.forEach(({ corners }, face) => {
    eachJoint(corners, dimension, (points, sense) => {
      const joint = joints.add(points);
      pairs[2 * joint + Math.min(1, uses[joint]++)] = face;
      senses[joint] += sense;
    });
  });
  const neighbours = faces.map((): Neighbour[] => []);
  for (let joint = 0; joint < joints.count; joint++) {
    const [a, b, disagrees] = [pairs[2 * joint], pairs[2 * joint + 1], senses[joint] !== 0];
    if (uses[joint] !== 2 || faces[a].corners.every((corner) => faces[b].corners.includes(corner))) continue;
    neighbours[a].push({ face: b, disagrees });
    neighbours[b].push({ face: a, disagrees });
  }
  return neighbours;
}
