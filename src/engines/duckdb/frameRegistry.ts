import { throwIfAborted } from '../../async/abort.js'
import { listen } from '../../async/listen.js'
import { SharedJobs } from '../../async/sharedWork.js'
import { checkFrame, shown } from '../../table/checkFrame.js'
import type { ReadableFrame } from '../../table/contract.js'
import { quoteName, type Database } from '../dialect/database.js'
import { engineClosedError } from '../dialect/statementQueue.js'
import { copyFrame, type Append } from './copyFrame.js'
import { foldCase } from './shipment.js'

interface Registration {
  frame: ReadableFrame
  copying: SharedJobs<void>
  /** How many rows the table has. Absent until it is made, and once the frame's values have changed. */
  copiedRows?: number
  unlisten: () => void
}

/** The frames that are tables. They are temporary ones, so a table of the database's own is hidden by one and never harmed. */
export class FrameRegistry {
  private readonly tables = new Map<string, Registration>()
  private isClosed = false

  constructor(private readonly database: Database, private readonly append: Append) {}

  async register(name: string, frame: ReadableFrame, signal: AbortSignal | undefined): Promise<void> {
    const table = this.quoted(name)
    checkFrame(frame)
    throwIfAborted(signal)
    const known = this.tables.get(foldCase(name))
    const entry = known?.frame === frame ? known : this.replace(name, frame)
    if (entry.copiedRows === frame.numRows && frame.complete !== false) return
    await entry.copying.run('', signal, async signal => { entry.copiedRows = await copyFrame(this.database, this.append, frame, table, signal) })
  }

  async unregister(name: string): Promise<void> {
    const table = this.quoted(name)
    if (this.forget(foldCase(name))) await this.database.dropTable(table)
  }

  close(): void {
    this.isClosed = true
    for (const name of this.tables.keys()) this.forget(name)
  }

  private quoted(name: string): string {
    if (this.isClosed) throw engineClosedError()
    if (typeof name !== 'string') throw new TypeError(`A table's name has to be a string, not ${shown(name)}.`)
    return quoteName(name)
  }

  private replace(name: string, frame: ReadableFrame): Registration {
    this.forget(foldCase(name))
    const entry: Registration = { frame, copying: new SharedJobs(), unlisten: listen(frame.eventTarget, 'update', () => { entry.copiedRows = undefined }) }
    this.tables.set(foldCase(name), entry)
    return entry
  }

  /** A copy that is under way is aborted, so that it cannot end up over a later one. */
  private forget(foldedName: string): boolean {
    const entry = this.tables.get(foldedName)
    entry?.copying.abort()
    entry?.unlisten()
    return this.tables.delete(foldedName)
  }
}
