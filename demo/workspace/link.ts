// The address: ?url=…&url=…#view={"version":1,…}. The view is in the fragment, which no server is sent.
import type { Group, OrderBy } from 'hightable'
import { isColumnFilter, type ColumnFilter } from './filters.js'

export type EngineName = 'squirreling' | 'duckdb'

/** How a table's rows are shown. */
export interface View { orderBy?: OrderBy, filters: ColumnFilter[], groupBy?: Group[] }

export interface Link {
  urls: string[]
  /** An index into `urls`, or one of the other pages. A file on the reader's device has no address. */
  tab: number | 'sql' | 'start' | 'file'
  view: View
  sql: string | undefined
  engine: EngineName
}

function readView(fragment: string): Record<string, unknown> {
  const text = new URLSearchParams(fragment.slice(1)).get('view')
  if (text === null) return {}
  let json: Record<string, unknown>
  try {
    json = Object(JSON.parse(text)) as Record<string, unknown>
  } catch {
    throw new Error('Part of it is missing or damaged, so its order, filters and query are left out.')
  }
  if (json.version !== 1 && json.version !== 2) throw new Error('Another version of the viewer made it, so its order, filters and query are left out.')
  if (json.filters !== undefined && !(Array.isArray(json.filters) && json.filters.every(filter => isColumnFilter(filter, json.version === 2)))) {
    throw new Error('A filter in it is damaged, so its order, filters and query are left out.')
  }
  return json
}

/** Where the view cannot be read, the link has the files alone, and `problem` says why. */
export function readLink({ search, hash }: Pick<URL, 'search' | 'hash'>): Link & { problem?: string } {
  const urls = [...new Set(new URLSearchParams(search).getAll('url'))].filter(url => url !== '')
  try {
    const { tab = 0, orderBy, filters = [], groupBy, version, sql, engine } = readView(hash)
    return {
      urls,
      tab: tab === 'sql' || tab === 'file' || typeof tab === 'number' && tab in urls ? tab : 'start',
      // The table says what is wrong with an order or a group.
      view: {
        orderBy: orderBy && typeof orderBy === 'object' ? orderBy as OrderBy : undefined,
        filters: filters as ColumnFilter[],
        groupBy: version === 2 && Array.isArray(groupBy) && groupBy.length > 0 ? groupBy as Group[] : undefined,
      },
      sql: typeof sql === 'string' ? sql : undefined,
      engine: engine === 'duckdb' ? engine : 'squirreling',
    }
  } catch (error) {
    return { ...readLink({ search, hash: '' }), problem: (error as Error).message }
  }
}

/** The query and the fragment. What is as it would be by default is left out. */
export function writeLink({ urls, tab, view: { orderBy, filters, groupBy }, sql, engine }: Link): string {
  const isFirstTab = tab === 0 || urls.length === 0 && (tab === 'start' || tab === 'file' && !orderBy && !groupBy && filters.length === 0)
  const view = { tab: isFirstTab ? undefined : tab, orderBy, filters: filters.length > 0 ? filters : undefined, groupBy, sql, engine: engine === 'duckdb' ? engine : undefined }
  const search = urls.length > 0 ? `?${new URLSearchParams(urls.map(url => ['url', url]))}` : ''
  if (Object.values(view).every(part => part === undefined)) return search
  // The oldest version that can say it, so that the most viewers open it.
  const version = !groupBy && filters.every(filter => 'op' in filter) ? 1 : 2
  return `${search}#${new URLSearchParams({ view: JSON.stringify({ version, ...view }) })}`
}
