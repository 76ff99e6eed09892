export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a === b || a.length === b.length && a.every((item, index) => Object.is(item, b[index]))
}

/** `previous` if it has the same values as `next`, so that React can pass over it. Both have the same keys, in the same order. */
export function reuse<T extends object>(previous: T | undefined, next: T): T {
  return previous && sameItems(Object.values(previous), Object.values(next)) ? previous : next
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max))
}
