import { aggregateJob } from './aggregate/aggregateJob.js'
import { parquetExportJob, type LoadWriter } from './export.js'
import { textExportJob } from './exportText.js'
import { filterJob } from './filter.js'
import { findJob } from './find.js'
import type { Job } from './job.js'
import { keysJob } from './keys.js'
import { profileJob } from './profile.js'
import { sortJob } from './sort.js'

/** The jobs that a file's worker knows by name. */
export function allJobs(loadWriter: LoadWriter): Job<unknown, unknown>[] {
  return [sortJob, filterJob, findJob, keysJob, profileJob, aggregateJob, textExportJob, parquetExportJob(loadWriter)]
}
