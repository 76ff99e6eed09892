/** Gives each repeated name a suffix that collides with no other name: `a, a, a_1` becomes `a, a_2, a_1`. */
export function uniqueNames(names: string[]): string[] {
  const taken = new Set(names)
  const lastSuffix = new Map<string, number>()
  return names.map(name => {
    let suffix = lastSuffix.get(name)
    if (suffix === undefined) {
      lastSuffix.set(name, 0)
      return name
    }
    do suffix++; while (taken.has(`${name}_${suffix}`))
    lastSuffix.set(name, suffix)
    taken.add(`${name}_${suffix}`)
    return `${name}_${suffix}`
  })
}
