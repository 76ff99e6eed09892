import { throwIfAborted } from '../async/abort.js'
import { progressReporter, type OnProgress } from '../async/progress.js'
import { resultOf } from '../jobs/job.js'
import { profileJob, type ColumnProfile } from '../jobs/profile.js'
import { checkColumns } from '../table/checkArguments.js'
import { checkFrame } from '../table/checkFrame.js'
import type { ReadableFrame } from '../table/contract.js'
import { readToEnd, steadily } from '../table/scanTable.js'
import { tableOf } from '../table/tableOf.js'

export interface ProfileOptions {
  signal?: AbortSignal
  onProgress?: OnProgress
}

/** Sums up a column over every row, in bounded memory. It reads the column twice as a rule, and a frame that grows to its end. */
export async function profileColumn(frame: ReadableFrame, column: string, { signal, onProgress }: ProfileOptions = {}): Promise<ColumnProfile> {
  checkFrame(frame)
  throwIfAborted(signal)
  checkColumns(frame, [column])
  const report = progressReporter(frame.eventTarget, onProgress)
  const table = tableOf(frame)
  return steadily(table, signal, async () => {
    await readToEnd(table, signal, done => { report({ task: 'profile', done }) })
    return resultOf(profileJob, table, column, { signal, onProgress: report })
  })
}
