import { abortable, throwIfAborted } from '../../async/abort.js'
import { toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import type { OnProgress } from '../../async/progress.js'
import type { CursorTable } from '../../sql/openTables.js'
import type { TableContext } from '../access/access.js'
import { findEntry } from '../access/localFiles.js'
import { hidePassword } from './hidePassword.js'
import { locateTable, type FileLocation, type IcebergLocation } from './locateTable.js'
import { openFrame, type TableFrame } from './openFrame.js'
import { connectPostgres, type Postgres, type PostgresTable } from './postgresTables.js'

export type OpenedTable = { location: FileLocation | IcebergLocation, frame: TableFrame } | PostgresTable & { cursor: CursorTable }

/** The tables of one query, and its one connection to PostgreSQL. */
export class TableSession {
  readonly frames = new Map<string, TableFrame>()
  private readonly controller = new AbortController()
  /** Aborts with that of the context, and at the end. */
  readonly signal = this.controller.signal
  private connecting: Promise<Postgres> | undefined

  constructor(private readonly context: TableContext, private readonly onProgress?: OnProgress) {
    throwIfAborted(context.signal)
    listen(this.signal, 'abort', listen(context.signal, 'abort', () => { this.controller.abort() }))
  }

  /** Runs `work` and then closes all that it opened. Its errors show no password. */
  static async run<Result>(context: TableContext, work: (session: TableSession) => Promise<Result>, onProgress?: OnProgress): Promise<Result> {
    const session = new TableSession(context, onProgress)
    try {
      return await abortable(work(session), session.signal)
    } catch (error) {
      throw hidePassword(error, context.databaseUrl)
    } finally {
      await session.close()
    }
  }

  postgres(): Promise<Postgres> {
    const { databaseUrl } = this.context
    if (!databaseUrl) throw new Error('There is no PostgreSQL server to ask. Set DATABASE_URL.')
    throwIfAborted(this.signal)
    return this.connecting ??= connectPostgres(databaseUrl, this.signal)
  }

  async open(name: string): Promise<OpenedTable> {
    const context = { ...this.context, signal: this.signal }
    const location = await locateTable(name, context)
    if (location.kind === 'postgres') return await (await this.postgres()).open(name) ?? this.missingInPostgres(name)
    const frame = await openFrame(location, context, this.onProgress).catch((cause: unknown) => {
      throwIfAborted(this.signal)
      // The query of a URL may hold a signature.
      throw new Error(`Could not open ${JSON.stringify(name.replace(/^(\w+:\/\/[^?]*)\?.*/, '$1'))}. ${toError(cause).message}`, { cause })
    })
    this.frames.set(name, frame)
    if (this.signal.aborted) frame.close()
    return { location, frame }
  }

  private async missingInPostgres(name: string): Promise<never> {
    const entry = await findEntry(name, this.context.access).catch(() => undefined)
    const advice = entry?.stats.isDirectory() ? ` For the folder of that name, write ${JSON.stringify(`./${name}`)}.` : ''
    throw new Error(`PostgreSQL has no table named ${JSON.stringify(name)}.${advice}`)
  }

  private async close(): Promise<void> {
    this.controller.abort()
    for (const frame of this.frames.values()) frame.close()
    await this.connecting?.then(postgres => postgres.close(), () => undefined)
  }
}
