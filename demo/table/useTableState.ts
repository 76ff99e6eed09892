import { filterDataFrame, type DataFrame, type FilteredDataFrame } from 'hightable'
import { useLayoutEffect, useMemo, useState } from 'react'
import { toFilter, typeOf, type ColumnFilter } from '../workspace/filters.js'
import { shareProfiler } from '../workspace/profilers.js'

interface Filtered { data?: DataFrame, error?: Error }

/**
 * The rows that pass the filters, or the reason that they do not suit the source. A change of filters takes effect before
 * the next paint, so the rows of other filters never show under these.
 */
export function useFiltered(source: DataFrame, filters: ColumnFilter[]): Filtered {
  const text = JSON.stringify(filters)
  const kinds = filters.map(({ column }) => typeOf(source, column)?.kind).join()
  const [filtered, setFiltered] = useState<Filtered>({})

  useLayoutEffect(() => {
    let view: FilteredDataFrame | undefined
    let error: Error | undefined
    try {
      const wanted = JSON.parse(text) as ColumnFilter[]
      if (wanted.length > 0) {
        const filter = toFilter(wanted, source)
        view = filterDataFrame(source, filter)
        shareProfiler(source, view, filter)
      }
    } catch (thrown) {
      error = thrown as Error
    }
    // eslint-disable-next-line react-hooks/set-state-in-effect -- a view has to be closed, so only an effect may make one
    setFiltered({ data: view, error })
    return () => view?.close()
  }, [source, text, kinds])

  return filters.length === 0 ? { data: source } : filtered
}

/** A text file's columns and types may change as it is read. */
export function useColumns(source: DataFrame): Pick<DataFrame, 'header' | 'columnTypes'> {
  const [updates, setUpdates] = useState(0)
  useLayoutEffect(() => {
    const onUpdate = (): void => { setUpdates(count => count + 1) }
    source.eventTarget?.addEventListener('update', onUpdate)
    return () => source.eventTarget?.removeEventListener('update', onUpdate)
  }, [source])
  return useMemo(() => ({ updates, header: [...source.header], columnTypes: { ...source.columnTypes } }), [source, updates])
}
