import { abortable, throwIfAborted } from '../../async/abort.js'
import { toError } from '../../async/errors.js'
import { postgresCursorTable } from '../../engines/postgres/postgresCursor.js'
import { postgresDatabase } from '../../engines/postgres/postgresEngine.js'
import { matchName } from '../../sql/matchName.js'
import type { CursorTable } from '../../sql/openTables.js'
import { withPeer } from '../optionalPeer.js'

export interface PostgresTable {
  /** With its schema, as a query takes it. */
  name: string
  kind: 'table' | 'view' | 'materialized view' | 'foreign table'
  /** From the planner's statistics, if it has any. */
  estimatedRows?: number
}

/** One read-only transaction, so that all the tables of a query are seen as of one moment. */
export interface Postgres {
  list(): Promise<PostgresTable[]>
  open(name: string): Promise<(PostgresTable & { cursor: CursorTable }) | undefined>
  close(): Promise<void>
}

const CONNECT_MILLIS = 30_000
const KINDS: Partial<Record<string, PostgresTable['kind']>> = { v: 'view', m: 'materialized view', f: 'foreign table' }

function catalogQuery(condition: string): string {
  return `SELECT nspname || '.' || relname, CAST(relname AS text), format('%I.%I', nspname, relname), CAST(relkind AS text),
    CAST(CAST(reltuples AS bigint) AS text), CAST(pg_catalog.pg_table_is_visible(class.oid) AS text)
    FROM pg_catalog.pg_class AS class JOIN pg_catalog.pg_namespace AS space ON space.oid = relnamespace
    WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND ${condition} ORDER BY nspname, relname`
}

const LISTED = `nspname !~ '^pg_' AND nspname <> 'information_schema' AND NOT relispartition
  AND has_schema_privilege(space.oid, 'USAGE') AND has_any_column_privilege(class.oid, 'SELECT')`

function tableOf([name, , , kind, rows]: string[]): PostgresTable {
  return { name, kind: KINDS[kind] ?? 'table', estimatedRows: Number(rows) > 0 ? Number(rows) : undefined }
}

function connectError(thrown: unknown): Error {
  // A host with several addresses fails with an error for each, and no message of its own.
  const { message } = toError(thrown instanceof AggregateError ? thrown.errors[0] : thrown)
  return new Error(`Could not connect to the PostgreSQL server of DATABASE_URL: ${message}`)
}

/** pg would take other text for the name of a database, or a piece of a password for that of a host, and its error would quote it. */
function checkAddress(address: string): void {
  if (/^(socket:|\/)/.test(address)) return
  // The host may be left out, for a socket that a parameter names.
  const parsable = address.replace('@/', '@localhost/')
  const url = /^postgres(ql)?:\/\//i.test(address) && URL.canParse(parsable) && new URL(parsable)
  if (url && !`${url.pathname}${url.hash}${url.search.replace(/=[^&]*/g, '')}`.includes('@')) return
  throw new Error('DATABASE_URL has to be like postgres://user:password@host:5432/database, with any / ? or # in the password percent-encoded.')
}

export async function connectPostgres(connectionString: string, signal: AbortSignal): Promise<Postgres> {
  const { default: pg } = await withPeer('pg', 'Reading PostgreSQL', () => import('pg'))
  checkAddress(connectionString)
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: CONNECT_MILLIS, fallback_application_name: 'hightable' })
  // With no listener, a lost connection would end the process. The next statement reports it.
  client.on('error', () => undefined)
  // Our SQL compares every character, so a padded 'NO ' would match no 'NO'.
  const database = postgresDatabase(client, { trimsPadding: true })

  /** Hanging up ends the transaction. A server that does not answer is not waited for. */
  async function close(): Promise<void> {
    await abortable(database.close(), AbortSignal.timeout(2000)).catch(() => undefined)
    await abortable(client.end(), AbortSignal.timeout(200)).catch(() => undefined)
    client.connection.stream.destroy()
  }

  try {
    await abortable(client.connect(), signal)
    await database.run('BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY', signal)
  } catch (error) {
    await close()
    throwIfAborted(signal)
    throw connectError(error)
  }

  const catalog = async (condition: string): Promise<string[][]> => await database.run(catalogQuery(condition), signal) as string[][]
  return {
    list: async () => (await catalog(LISTED)).map(tableOf),
    async open(name) {
      // A rough match in plain ASCII, since the database's encoding may lack a character of the name.
      const pattern = `'${name.replace(/[^\w.]+/g, '%')}'`
      const rows = await catalog(`(relname ILIKE ${pattern} OR nspname || '.' || relname ILIKE ${pattern})`)
      const spellings = rows.flatMap(row => (row[5] === 'true' ? row.slice(0, 2) : [row[0]]).map(name => ({ name, row })))
      const matches = matchName(spellings, name)
      if (matches.length > 1) throw new Error(`${JSON.stringify(name)} could be any of the PostgreSQL tables ${matches.map(({ row }) => row[2]).join(', ')}.`)
      const row = matches.at(0)?.row
      return row && { ...tableOf(row), cursor: await postgresCursorTable(database, row[2], signal) }
    },
    close,
  }
}
