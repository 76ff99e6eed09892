import { openDataFrame } from 'hightable/files'
import { expect } from 'vitest'
import { readRows } from '../support/readRows.ts'

export function bytesOf(content) {
  return typeof content === 'string' ? new TextEncoder().encode(content) : content
}

function typeName({ kind, bits, precision, scale, unit, utc }) {
  return [kind, bits, precision, scale, unit, utc ? 'utc' : undefined].filter(part => part !== undefined).join(' ')
}

/** All of a file, or of several, read to the end. */
export async function tableOf(content, options) {
  const frame = await openDataFrame(Array.isArray(content) ? content.map(bytesOf) : bytesOf(content), options)
  try {
    await frame.finish()
    const { header, columnTypes, warnings } = frame
    return { header, types: header.map(name => typeName(columnTypes[name])), rows: await readRows(frame), warnings }
  } finally {
    frame.close()
  }
}

export function lines(count, line) {
  return Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('')
}

/** Matches the warnings, in order and with none besides. */
export function warningsLike(...patterns) {
  return patterns.map(pattern => expect.stringMatching(pattern))
}
