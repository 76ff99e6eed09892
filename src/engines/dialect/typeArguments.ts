/** Splits what stands between the brackets of a type, at the commas that are in no further bracket and in nothing that `quoted` matches. */
export function typeArguments(list: string, quoted: RegExp): string[] {
  const found = ['']
  let depth = 0
  for (const [token] of list.matchAll(new RegExp(`${quoted.source}|.`, 'gs'))) {
    depth += token === '(' ? 1 : token === ')' ? -1 : 0
    if (token === ',' && depth === 0) found.push('')
    else found[found.length - 1] += token
  }
  return list ? found.map(item => item.trim()) : []
}
