/** Replaces the terminal's last line. It does nothing when the output goes to a file or a pipe. */
export function rewriteLine(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${text}\u001b[K`);
}

const callbacks = new Set<() => void>();
const listener = (): void => callbacks.forEach((callback) => callback());

/**
 * Calls back on an interrupt, until the returned function is called. A notebook kernel listens for interrupts and
 * lives on, so the work has to be told. Where nobody listens, an interrupt is left to end the process, as it should.
 */
export function onInterrupt(callback: () => void): () => void {
  const listeners = process.listeners("SIGINT");
  if (listeners.length > 0 && !listeners.includes(listener)) process.on("SIGINT", listener);
  callbacks.add(callback);
  return () => {
    callbacks.delete(callback);
    if (callbacks.size === 0) process.off("SIGINT", listener);
  };
}
