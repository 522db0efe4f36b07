// The library in a browser carries no second copy of itself, so an explorer that it makes is a still picture.

export const pageScript: (name: string) => string = () => "";

export const packText: (text: string) => string = () => "";
