/** A function whose answers are kept for the `most` keys that were last new to it. */
export function keptRecently<Input, Value>(
  most: number,
  compute: (input: Input) => Value,
  keyOf: (input: Input) => unknown = (input) => input,
): (input: Input) => Value {
  const kept = new Map<unknown, Value>();
  return (input) => {
    const key = keyOf(input);
    if (!kept.has(key)) {
      if (kept.size >= most) kept.delete(kept.keys().next().value);
      kept.set(key, compute(input));
    }
    return kept.get(key) as Value;
  };
}
