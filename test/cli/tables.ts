import { OPEN_ACCESS } from '../../src/cli/access/access.ts'
import { runQuery } from '../../src/cli/tables/queries.ts'

export const contextOf = (options = {}) => ({ access: OPEN_ACCESS, signal: new AbortController().signal, ...options })

/** The rows of a query, run in this process. */
export function rowsOf(sql, options) {
  return runQuery(sql, contextOf(options), async result => {
    const all = []
    for await (const rows of result.rows()) all.push(...rows)
    return all
  })
}

/** Lists in `asked` each path and URL that it is asked for. */
export function recordingAccess(isRefused = () => false) {
  const asked = []
  function check(name) {
    asked.push(name)
    if (isRefused(name)) throw new Error('Refused.')
    return name
  }
  return { asked, path: async given => OPEN_ACCESS.path(check(given)), url: url => check(url.href) }
}
