import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'
import { isAddress, isLoopback, parseHost } from '../http/hostNames.js'

export interface Admission {
  token: string | undefined
  /** What clients may call the server, besides the names of loopback. */
  serverNames: string[]
  listensBeyondLoopback: boolean
}

export interface Refusal { status: number, message: string, headers?: Record<string, string> }

/** Of equal length whatever was sent, which a comparison in constant time needs. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** Why a request may not reach the tools, if it may not. */
export function refusalOf({ host, origin, authorization = '' }: IncomingHttpHeaders, { token, serverNames, listensBeyondLoopback }: Admission): Refusal | undefined {
  const isOwnName = (hostname: string): boolean => isLoopback(hostname) || serverNames.includes(hostname)
  const hostname = parseHost(host)?.hostname ?? ''
  // A site can point its own name at this machine, but an address is no name of its own.
  if (!isOwnName(hostname) && !(listensBeyondLoopback && isAddress(hostname))) {
    return { status: 403, message: 'The Host header does not name this server. To give it another name, start it with --server-name.' }
  }
  if (origin !== undefined && !isOwnName(parseHost(/^https?:\/\/(.*)/.exec(origin)?.[1])?.hostname ?? '')) {
    return { status: 403, message: 'The Origin header names another site, whose pages may not call this server.' }
  }
  if (token !== undefined && !timingSafeEqual(digest(/^Bearer +(.*)/i.exec(authorization)?.[1] ?? ''), digest(token))) {
    return { status: 401, message: 'This server needs its token, in the header "Authorization: Bearer <token>".', headers: { 'www-authenticate': 'Bearer' } }
  }
  return undefined
}
