import { BlockList, isIP } from 'node:net'

export interface Host { hostname: string, port: number | undefined }

const LOOPBACK = new BlockList()
LOOPBACK.addSubnet('127.0.0.0', 8)
LOOPBACK.addAddress('::1', 'ipv6')

const unbracketed = (hostname: string): string => hostname.replace(/^\[(.*)\]$/, '$1')

export function isAddress(hostname: string): boolean {
  return isIP(unbracketed(hostname)) !== 0
}

export function isLoopback(hostname: string): boolean {
  const address = unbracketed(hostname)
  return hostname === 'localhost' || isAddress(address) && LOOPBACK.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4')
}

/** Reads `name` or `name:port`, as in a Host header. The name comes out as a URL has it. Anything else gives nothing. */
export function parseHost(text: string | undefined): Host | undefined {
  const match = /^([^\s/\\?#@:*]+|\[[\da-f:.]+\])(:\d+)?$/i.exec(text ?? '')
  if (!match || !URL.canParse(`http://${match[0]}`)) return undefined
  return { hostname: new URL(`http://${match[0]}`).hostname, port: match[2] ? Number(match[2].slice(1)) : undefined }
}
