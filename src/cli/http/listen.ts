import { once } from 'node:events'
import type { Server } from 'node:http'
import { isIPv6, type AddressInfo } from 'node:net'
import { UsageError } from '../arguments.js'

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
