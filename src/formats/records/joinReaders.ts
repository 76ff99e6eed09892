import { isAbortError, toError } from '../../async/errors.js'
import type { RecordReader, RecordSegment } from './recordReader.js'

export interface NamedReader {
  name: string
  open(signal: AbortSignal | undefined): Promise<RecordReader>
}

/** Says which of several files a failure is about. */
export async function withFileName<Result>(name: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work
  } catch (cause) {
    const error = toError(cause)
    throw isAbortError(cause) ? cause : Object.assign(new Error(`${name}: ${error.message}`, { cause }), { name: error.name })
  }
}

/** Reads files one after another. Each is opened when its turn comes. */
export function joinReaders(files: NamedReader[]): RecordReader {
  const finished: string[] = []
  let position = 0
  let current: RecordReader | undefined
  const currentWarnings = (): string[] => current?.warnings().map(warning => `${files[position].name}: ${warning}`) ?? []

  const joined: RecordReader = {
    async next(signal): Promise<RecordSegment | undefined> {
      for (; position < files.length; position++) {
        const file = files[position]
        current ??= await withFileName(file.name, file.open(signal))
        joined.delimiter ??= current.delimiter
        joined.metadata ??= current.metadata
        const segment = await withFileName(file.name, current.next(signal))
        if (segment) return segment
        finished.push(...currentWarnings())
        current = undefined
      }
      return undefined
    },
    progress: () => (position + (current?.progress() ?? 0)) / files.length,
    warnings: () => [...finished, ...currentWarnings()],
  }
  return joined
}
