import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Viewer } from './shell/Viewer.js'
import { servedTables } from './workspace/servedTables.js'
import { Workspace } from './workspace/workspace.js'

const root = document.getElementById('root')
if (!root) throw new Error('The page has no #root element.')
// The address that `hightable view` prints stands for all its tables.
if (servedTables && !location.search && !location.hash) history.replaceState(null, '', `?${new URLSearchParams(servedTables.map(({ url }) => ['url', url]))}`)
const workspace = new Workspace()
workspace.followAddress()
addEventListener('popstate', () => { workspace.followAddress() })
addEventListener('beforeunload', event => { if (workspace.state.tasks.length > 0) event.preventDefault() })
createRoot(root).render(<StrictMode><Viewer workspace={workspace} /></StrictMode>)
