import { lookup } from 'node:dns/promises'
import { realpath, stat } from 'node:fs/promises'
import { parseArguments, UsageError } from '../arguments.js'
import { isLoopback, parseHost, parsePort, type Host } from '../hosts.js'
import type { Admission } from './httpTransport.js'
import type { Restrictions } from './restrictedAccess.js'

export interface Settings {
  restrictions: Restrictions
  limitSeconds: number
  /** Absent for stdio. */
  http?: Admission & { address: string, port: number }
}

const OPTIONS = {
  stdio: { type: 'boolean' },
  port: { type: 'string' },
  host: { type: 'string' },
  token: { type: 'string' },
  'server-name': { type: 'string', multiple: true },
  root: { type: 'string', default: '.' },
  'allow-host': { type: 'string', multiple: true },
  timeout: { type: 'string', default: '30' },
  help: { type: 'boolean', short: 'h' },
} as const

type Values = ReturnType<typeof parseArguments<{ options: typeof OPTIONS }>>['values']

const MAX_SECONDS = 86_400

/** An empty variable counts as unset. */
const variable = (name: string): string | undefined => [process.env[name]].find(Boolean)

function hostsOf(option: string, texts: string[] = []): Host[] {
  return texts.map(text => {
    const host = parseHost(text)
    if (!host) throw new UsageError(`${option} takes a host such as example.com or example.com:8080, not ${JSON.stringify(text)}.`)
    return host
  })
}

async function rootOf(given: string): Promise<string> {
  const stats = await stat(given).catch(() => undefined)
  if (!stats?.isDirectory()) throw new UsageError(`--root has to be a folder, and ${JSON.stringify(given)} is not one.`)
  return realpath(given)
}

async function httpSettings(values: Values): Promise<Settings['http']> {
  const { host = variable('HOST') ?? '127.0.0.1', port = variable('PORT') ?? '3000', token = variable('HIGHTABLE_TOKEN') } = values
  const hostSetting = `${values.host === undefined ? 'HOST' : '--host'} ${JSON.stringify(host)}`
  if (token !== undefined && !/^[!-~]+$/.test(token)) throw new UsageError('The token has to be printable ASCII, with no spaces.')
  if (host === '') throw new UsageError('--host is empty.')
  // It is the address that counts, so that is what the server then listens on.
  const { address } = await lookup(host.replace(/^\[(.*)\]$/, '$1')).catch((cause: unknown) => {
    throw new UsageError(`${hostSetting} is neither an address nor a known name.`, { cause })
  })
  const listensBeyondLoopback = !isLoopback(address)
  const names = hostsOf('--server-name', values['server-name'])
  if (token === undefined && (listensBeyondLoopback || names.length > 0)) {
    const setting = listensBeyondLoopback ? hostSetting : '--server-name'
    throw new UsageError(`With ${setting}, other machines can reach the server, so it needs a bearer token. Set HIGHTABLE_TOKEN, or give --token.`)
  }
  const serverNames = [...names, parseHost(host)].flatMap(name => name?.hostname ?? [])
  return { address, port: parsePort(port, values.port === undefined ? 'PORT' : '--port'), token, serverNames, listensBeyondLoopback }
}

/** From the arguments and the environment. Gives nothing where help is asked for. */
export async function readSettings(args: string[]): Promise<Settings | undefined> {
  const { values } = parseArguments({ args, options: OPTIONS })
  if (values.help) return undefined
  const forHttp = (['port', 'host', 'token', 'server-name'] as const).find(name => values[name] !== undefined)
  if (values.stdio && forHttp) throw new UsageError(`--${forHttp} is for HTTP, and does not go with --stdio.`)
  const limitSeconds = Number(values.timeout)
  if (!(limitSeconds > 0 && limitSeconds <= MAX_SECONDS)) {
    throw new UsageError(`--timeout takes seconds, above 0 and up to ${MAX_SECONDS}, not ${JSON.stringify(values.timeout)}.`)
  }
  const restrictions = { root: await rootOf(values.root), httpHosts: hostsOf('--allow-host', values['allow-host']) }
  return { restrictions, limitSeconds, http: values.stdio ? undefined : await httpSettings(values) }
}
