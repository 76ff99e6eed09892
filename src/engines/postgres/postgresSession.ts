import { cancellable } from '../dialect/statementQueue.js'
import { kindOf } from '../engine.js'

export interface PostgresResult {
  rows: unknown[]
  /** PGlite gives no modifier. */
  fields: { name: string, dataTypeID: number, dataTypeModifier?: number }[]
}

interface PgClient {
  query(statement: { text: string, rowMode: 'array' }): Promise<PostgresResult>
}

interface PgPool {
  totalCount: number
  connect(): Promise<PgClient & { release(destroy?: boolean): void, on(event: 'error', listener: () => void): unknown }>
}

interface PGlite {
  waitReady: Promise<void>
  query(sql: string, params: never[], options: { rowMode: 'array' }): Promise<PostgresResult>
}

/** A connected `Client` or a `Pool` of pg, or a `PGlite` or `PGliteWorker`. */
export type PostgresClient = PgClient | PgPool | PGlite

/** One connection, since a temporary table belongs to one. It does one thing at a time. */
export interface PostgresSession {
  run(sql: string, signal: AbortSignal): Promise<PostgresResult>
  end(): void
}

/** pg's own connection class, and what a client knows once it is connected. Its types leave these out. */
interface Wire {
  stream: { destroy(): void }
  connect(portOrPath: number | string, host?: string): void
  cancel(processId: number, secretKey: number): void
  on(event: string, listener: () => void): void
}
interface Backend { connection?: { constructor: new () => Wire }, host: string, port: number, processID: number, secretKey: number }

const CANCEL_MILLIS = 5000

/** The protocol's own request. Unlike `pg_cancel_backend` it needs no login or free slot, and a pooler passes it to the right server. */
async function sendCancel({ connection, host, port, processID, secretKey }: Backend): Promise<void> {
  if (!connection) return
  const wire = new connection.constructor()
  const timer = setTimeout(() => { wire.stream.destroy() }, CANCEL_MILLIS)
  await new Promise<void>(resolve => {
    wire.on('connect', () => { wire.cancel(processID, secretKey) })
    // The server hangs up once it has acted.
    for (const event of ['end', 'error']) wire.on(event, resolve)
    if (host.startsWith('/')) wire.connect(`${host}/.s.PGSQL.${port}`)
    else wire.connect(port, host)
  })
  clearTimeout(timer)
}

async function runOn(client: PgClient, text: string, signal: AbortSignal): Promise<PostgresResult> {
  // pg would queue the statement for ever, and only these fields tell.
  const { _connecting, _connected } = client as PgClient & { _connecting?: boolean, _connected?: boolean }
  if (_connecting === false && _connected === false) throw new Error('This Client of pg is not connected. Call its connect() first, or give a Pool.')
  return cancellable(client.query({ text, rowMode: 'array' }), signal, () => sendCancel(client as PgClient & Backend))
}

function poolSession(pool: PgPool): PostgresSession {
  let held: Awaited<ReturnType<PgPool['connect']>> | undefined
  function end(): void {
    // Ending it spares the pool's next user whatever a query set on it.
    held?.release(true)
    held = undefined
  }
  return {
    async run(sql, signal) {
      if (!held) {
        const client = held = await pool.connect()
        // With no listener, a lost connection would end the process.
        client.on('error', () => { if (held === client) end() })
      }
      signal.throwIfAborted()
      return runOn(held, sql, signal)
    },
    end,
  }
}

export function postgresSession(client: PostgresClient): PostgresSession {
  if (!('query' in Object(client))) throw new TypeError(`postgresEngine needs a Client or a Pool of pg, or a PGlite, not ${kindOf(client)}.`)
  if ('totalCount' in client) return poolSession(client)
  return {
    run: (sql, signal) => 'waitReady' in client ? client.query(sql, [], { rowMode: 'array' }) : runOn(client, sql, signal),
    end: () => undefined,
  }
}
