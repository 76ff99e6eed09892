import type { FileMetadata } from './structures.js'

export function isWrittenBy({ createdBy = '' }: FileMetadata, application: string): boolean {
  return createdBy.split(' ')[0] === application
}

/**
 * Whether the file is from `application` before that version, for the faults that writers are known to have had.
 * One that names no version is older than all that do.
 */
export function isWrittenBefore(file: FileMetadata, application: string, version: [number, number, number]): boolean {
  if (!isWrittenBy(file, application)) return false
  const parts = / version v?([\d.]+)/.exec(file.createdBy ?? '')?.[1].split('.').map(Number) ?? []
  return (version.map((part, index) => (parts.at(index) ?? 0) - part).find(difference => difference !== 0) ?? 0) < 0
}
