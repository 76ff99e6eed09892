import { useEffect, useState, useSyncExternalStore, type ReactElement } from 'react'
import { Busy } from '../ui/Busy.js'
import { escapeNotice } from '../ui/text.js'
import { Tool } from '../ui/Tool.js'
import { isFileFrame, messageOf, PLAIN_VIEW, type Workspace } from '../workspace/workspace.js'
import { StartPage } from './StartPage.js'
import { TopBar } from './TopBar.js'
import { useDropAndPaste } from './useDropAndPaste.js'

/** A part of the viewer that is downloaded when it is first wanted. */
function useLoaded<Module>(workspace: Workspace, load: () => Promise<Module>, isWanted: boolean): Module | undefined {
  const [loaded, setLoaded] = useState<Module>()
  useEffect(() => {
    if (isWanted) load().then(setLoaded, (error: unknown) => { workspace.report('Could not load the viewer. Reload the page.', messageOf(error)) })
  }, [workspace, load, isWanted])
  return loaded
}

const loadTablePage = (): Promise<typeof import('../table/TablePage.js')> => import('../table/TablePage.js')
const loadSqlPage = (): Promise<typeof import('../sql/SqlPage.js')> => import('../sql/SqlPage.js')

export function Viewer({ workspace }: { workspace: Workspace }): ReactElement {
  const state = useSyncExternalStore(workspace.subscribe, workspace.getState)
  const { tables, tab, views, escaped, problems, tasks } = state
  const isDropping = useDropAndPaste(workspace)
  const tablePage = useLoaded(workspace, loadTablePage, tables.length > 0)
  const sqlPage = useLoaded(workspace, loadSqlPage, tab === 'sql')
  const table = tables.find(({ id }) => id === tab)
  const title = tab === 'sql' ? 'SQL' : table?.origin.name

  useEffect(() => {
    document.title = title ? `${title} · HighTable` : 'HighTable'
  }, [title])

  return (
    <>
      <TopBar workspace={workspace} state={state} />
      <main>
        {problems.map((problem, index) => (
          <div key={index} role="alert" className="problem">
            <p><strong>{problem.title}</strong> {problem.message}</p>
            <Tool icon="close" label="Dismiss" isIconOnly onClick={() => { workspace.dismiss(problem) }} />
          </div>
        ))}
        {tab === 'start' && <StartPage onOpen={workspace.open} />}
        {table && !(table.frame && tablePage) && (
          <div role="status" className="waiting">
            <Busy label={`Opening ${table.origin.name}…`} progress={table.progress} onCancel={() => { workspace.close(table.id) }} />
          </div>
        )}
        {table?.frame && tablePage && (
          <tablePage.default
            key={`${table.id} ${table.edited ? 'edited' : ''}`}
            workspace={workspace}
            name={table.origin.name}
            source={table.edited ?? table.frame}
            file={isFileFrame(table.frame) ? { frame: table.frame, url: table.origin.url } : undefined}
            memory={table.memory}
            view={views[tab] ?? PLAIN_VIEW}
            onViewChange={view => { workspace.setView(tab, view) }}
          />
        )}
        {/* It stays mounted, so that a result outlasts a look at another tab. */}
        {sqlPage && <div className="sql-page" hidden={tab !== 'sql'}><sqlPage.default workspace={workspace} state={state} /></div>}
        <div className="tasks" aria-live="polite">
          {escaped && (
            <div className="problem warning">
              <p>{escapeNotice(escaped.cells, escaped.fileName)}</p>
              <Tool icon="close" label="Dismiss" isIconOnly onClick={() => { workspace.setEscaped(undefined) }} />
            </div>
          )}
          {tasks.map(({ label, progress, controller }, index) => (
            <Busy key={index} label={label} progress={progress} onCancel={() => { controller.abort() }} />
          ))}
        </div>
        {isDropping && <div className="drop">Drop to open</div>}
      </main>
    </>
  )
}
