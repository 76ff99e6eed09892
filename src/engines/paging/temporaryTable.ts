import { closedError } from '../../dataframe/errors.js'
import { SharedJobs } from '../../dataframe/sharedWork.js'
import type { Database } from '../dialect/database.js'

/** Several copies of this code may share one connection. */
export function temporaryName(): string {
  return `hightable_${Array.from(crypto.getRandomValues(new Uint32Array(2)), word => word.toString(36)).join('_')}`
}

/** A table that is made when it is first used, and dropped once it is neither wanted nor in use. */
export class TemporaryTable {
  private readonly making = new SharedJobs<string>()
  private name: string | undefined
  private users = 0
  private isWanted = true

  constructor(private readonly database: Database, private readonly select: string, private readonly indexed: string) {}

  async use<Result>(signal: AbortSignal | undefined, work: (name: string) => Promise<Result>): Promise<Result> {
    if (!this.isWanted) throw closedError()
    this.users++
    try {
      return await work(this.name ?? await this.making.run('', signal, signal => this.make(signal)))
    } finally {
      this.users--
      this.tidy()
    }
  }

  release(): void {
    this.isWanted = false
    this.tidy()
  }

  private async make(signal: AbortSignal): Promise<string> {
    const name = temporaryName()
    try {
      await this.database.createTable(name, this.select, this.indexed, signal)
    } catch (error) {
      // The statement may have ended before the cancel reached it.
      this.drop(name)
      throw error
    }
    if (signal.aborted) this.drop(name)
    else this.name = name
    return name
  }

  private tidy(): void {
    if (this.isWanted || this.users > 0 || this.name === undefined) return
    this.drop(this.name)
    this.name = undefined
  }

  private drop(name: string): void {
    // If this fails the connection is gone, and its tables with it.
    this.database.dropTable(name).catch(() => undefined)
  }
}
