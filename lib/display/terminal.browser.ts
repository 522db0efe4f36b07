// A page has no terminal, and stops work through a signal.

export const rewriteLine: (text: string) => void = () => undefined;

export const onInterrupt: (callback: () => void) => () => void = () => () => undefined;
