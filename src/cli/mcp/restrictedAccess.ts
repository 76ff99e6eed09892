import { realpath } from 'node:fs/promises'
import { dirname, isAbsolute, parse, relative, resolve, sep } from 'node:path'
import type { Access } from '../access/access.js'
import type { Host } from '../hosts.js'

/** Plain data, so it can move between threads. */
export interface Restrictions {
  /** A real path. */
  root: string
  /** Those that may be read by plain http. One with no port may be read on any. */
  httpHosts: Host[]
}

function isWithin(root: string, path: string): boolean {
  const route = relative(root, path)
  return route.split(sep)[0] !== '..' && !isAbsolute(route)
}

/** The real path of the longest start of `path` that has one. */
function realStart(path: string): Promise<string> {
  return realpath(path).catch(() => dirname(path) === path ? path : realStart(dirname(path)))
}

/** Reads under one folder, where relative paths start, and over https. */
export function restrictedAccess({ root, httpHosts }: Restrictions): Access {
  return {
    async path(given) {
      const outside = new Error(`${JSON.stringify(given)} is outside the root folder, or is a link that leads out of it. The root is set with --root.`)
      const path = resolve(root, given)
      // On Windows, to look at a path on another machine is already to connect to it.
      if (parse(path).root.toLowerCase() !== parse(root).root.toLowerCase()) throw outside
      // Outside the root, what is missing gets the same answer as what is there.
      const real = await realpath(path).catch(async (error: unknown) => { throw isWithin(root, await realStart(path)) ? error : outside })
      if (!isWithin(root, real)) throw outside
      return real
    },
    url({ protocol, hostname, port, host }) {
      if (protocol === 'https:') return
      if (protocol !== 'http:') throw new Error(`A ${protocol} URL is not allowed. Use https.`)
      if (httpHosts.some(allowed => allowed.hostname === hostname && [undefined, Number(port || 80)].includes(allowed.port))) return
      throw new Error(`Plain http is not allowed for ${host}. Use https, or start the server with --allow-host ${host}.`)
    },
  }
}
