import type { Filter } from 'hightable'
import { engineDataFrame, type Engine } from 'hightable/engines'
import { decode, encode, type Question } from '../../src/cli/view/protocol.js'
import { profilers } from './profilers.js'

type Rows = Awaited<ReturnType<Engine['open']>>
export type ServedFrame = Awaited<ReturnType<typeof engineDataFrame>>

/** A table that `hightable view` reads, sorts, filters and profiles for us. */
export async function openServedFrame(url: string, signal: AbortSignal): Promise<ServedFrame> {
  async function ask<Answer>(question: Question, signal: AbortSignal | undefined): Promise<Answer> {
    const response = await fetch(url, { method: 'POST', body: encode(question), signal }).catch((cause: unknown) => {
      throw signal?.aborted ? cause : new Error('Could not reach hightable view. Is it still running?', { cause })
    })
    const text = await response.text()
    if (!response.ok) throw new Error(text.trim())
    return decode(text) as Answer
  }

  const columns = await ask<Rows['columns']>({ ask: 'columns', filters: [] }, signal)
  const rowsOf = (filters: Filter[]): Rows => ({
    columns,
    isLive: false,
    count: signal => ask({ ask: 'count', filters }, signal),
    read: ({ signal, ...request }) => ask({ ask: 'read', filters, ...request }, signal),
    async locate(rowNumbers, orderBy, signal) {
      const positions = await ask<number[]>({ ask: 'locate', filters, rowNumbers, orderBy }, signal)
      return new Map(positions.map((position, index) => [rowNumbers[index], position]))
    },
    where: filter => rowsOf([...filters, filter]),
    close: () => undefined,
  })
  const frame = await engineDataFrame({ engine: { open: () => Promise.resolve(rowsOf([])), close: () => Promise.resolve() }, query: '', signal })
  profilers.set(frame, (column, filters, signal) => ask({ ask: 'profile', filters, column }, signal))
  return frame
}
