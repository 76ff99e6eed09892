/** The items of exactly that name. Where there is none and the name was not quoted, those that differ from it only in case. */
export function matchName<Item extends { name: string }>(items: readonly Item[], name: string, isQuoted = false): Item[] {
  const exact = items.filter(item => item.name === name)
  const lower = name.toLowerCase()
  return exact.length > 0 || isQuoted ? exact : items.filter(item => item.name.toLowerCase() === lower)
}

/** The most names that a message lists. */
const LISTED = 20

export function listNames(items: readonly { name: string }[]): string {
  return items.slice(0, LISTED).map(({ name }) => JSON.stringify(name)).join(', ') + (items.length > LISTED ? ` and ${items.length - LISTED} more` : '')
}
