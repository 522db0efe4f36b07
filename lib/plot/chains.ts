import { range } from "../core/arrays.js";

/** Steps from one numbered point to another. */
export interface Links {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
}

/** Joins links end to start, and lists the links of each chain. Chains with ends are found whole, before loops. */
export function chainLinks({ from, to }: Links): number[][] {
  const leaving = new Map<number, number[]>();
  const surplus = new Map<number, number>();
  for (let link = from.length - 1; link >= 0; link--) {
    const others = leaving.get(from[link]);
    if (others) others.push(link);
    else leaving.set(from[link], [link]);
    surplus.set(from[link], (surplus.get(from[link]) ?? 0) + 1);
    surplus.set(to[link], (surplus.get(to[link]) ?? 0) - 1);
  }
  const follow = (start: number): number[] => {
    const chain: number[] = [];
    for (let link = leaving.get(start)?.pop(); link !== undefined; link = leaving.get(to[link])?.pop())
      chain.push(link);
    return chain;
  };
  const ends = [...surplus].flatMap(([point, count]) => range(Math.max(0, count)).map(() => point));
  return [...ends, ...Array.from(from)].map(follow).filter((chain) => chain.length > 0);
}

/** The points along each chain. A loop ends with the point that it starts with. */
export function chainPoints(links: Links): number[][] {
  return chainLinks(links).map((chain) => [links.from[chain[0]], ...chain.map((link) => links.to[link])]);
}

/** The neighbouring pairs of a list. */
export function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.slice(1).map((item, i) => [items[i], item]);
}
