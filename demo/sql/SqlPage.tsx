import type { DataFrame } from 'hightable'
import { SqlWorkbench } from 'hightable/workbench'
import { useMemo, useState, type ReactElement } from 'react'
import { exportsOf } from '../table/exporting.js'
import TablePage from '../table/TablePage.js'
import type { EngineName, View } from '../workspace/link.js'
import { PLAIN_VIEW, type OpenTable, type Workspace, type WorkspaceState } from '../workspace/workspace.js'
import { duckdb, hasDuckdb } from './duckdb.js'

export default function SqlPage({ workspace, state }: { workspace: Workspace, state: WorkspaceState }): ReactElement {
  const { sql, views } = state
  const tables = useMemo(
    () => Object.fromEntries(state.tables.flatMap(({ sqlName, frame, edited }): [string, DataFrame][] => frame ? [[sqlName, edited ?? frame]] : [])),
    [state.tables],
  )
  const defaultQuery = state.tables.length > 0 ? `SELECT *\nFROM "${state.tables[0].sqlName}"\nLIMIT 1000` : ''

  // The address holds the query that last ran. Back brings its text, and waits for Run.
  const [draft, setDraft] = useState<{ basedOn: string | undefined, text: string }>()
  const [ran, setRan] = useState<{ query: string, tables: Pick<OpenTable, 'id' | 'origin'>[] }>()
  const closed = ran?.tables.find(({ id }) => !state.tables.some(table => table.id === id))

  return (
    <SqlWorkbench
      tables={tables}
      engine={state.engine === 'duckdb' ? duckdb : undefined}
      defaultQuery={defaultQuery}
      query={draft && draft.basedOn === sql ? draft.text : sql ?? defaultQuery}
      onQueryChange={text => { setDraft({ basedOn: sql, text }) }}
      onRun={query => {
        setDraft(undefined)
        // DuckDB has its own copy of each table, and the built-in engine reads them as rows are asked for.
        const read = state.engine === 'duckdb' ? [] : state.tables.filter(({ sqlName }) => query.toLowerCase().includes(sqlName))
        setRan({ query, tables: read.map(({ id, origin }) => ({ id, origin })) })
        workspace.ranQuery(query)
      }}
      toolbar={(
        <>
          <label className="inline">
            Engine
            <select value={state.engine} onChange={({ target }) => { workspace.setEngine(target.value as EngineName) }}>
              <option value="squirreling">Built in</option>
              <option value="duckdb" disabled={!hasDuckdb}>{hasDuckdb ? 'DuckDB' : 'DuckDB (not in this build)'}</option>
            </select>
          </label>
          <span className="muted table-names">
            Tables: {state.tables.map(({ sqlName }) => sqlName).join(', ') || 'none yet'}{state.engine === 'squirreling' && ' · Arithmetic is in doubles'}
          </span>
        </>
      )}
      holdResult={exportsOf}
      renderResult={frame => {
        if (closed) return <p role="status" className="gone muted">The result is gone, since {closed.origin.name} was closed.</p>
        const onViewChange = (view: View): void => { workspace.setView('sql', view) }
        return ran?.query === sql && <TablePage workspace={workspace} name="query" source={frame} view={views.sql ?? PLAIN_VIEW} onViewChange={onViewChange} />
      }}
    />
  )
}
