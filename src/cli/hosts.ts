import { once } from 'node:events'
import type { Server } from 'node:http'
import { BlockList, isIP, isIPv6, type AddressInfo } from 'node:net'
import { UsageError } from './arguments.js'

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

const REASONS: Partial<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EACCES: 'this user may not use that port. Choose another with --port',
  EADDRNOTAVAIL: 'this machine has no such address',
}

/** `setting` is where the text came from. */
export function parsePort(text: string, setting: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new UsageError(`${setting} has to be a number from 0 to 65535, not ${JSON.stringify(text)}.`)
  return Number(text)
}

/** Gives the URL that the server has. Port 0 takes a free one. */
export async function listen(server: Server, address: string, port: number): Promise<string> {
  const host = isIPv6(address) ? `[${address}]` : address
  await once(server.listen(port, address), 'listening').catch((cause: unknown) => {
    const { code = '', message } = cause as NodeJS.ErrnoException
    throw new Error(`Could not listen on ${host}:${port}: ${REASONS[code] ?? message}.`, { cause })
  })
  return `http://${host}:${(server.address() as AddressInfo).port}/`
}
