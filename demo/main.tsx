import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Viewer } from './shell/Viewer.js'
import { Workspace } from './workspace/workspace.js'

const root = document.getElementById('root')
if (!root) throw new Error('The page has no #root element.')
const workspace = new Workspace()
workspace.followAddress()
addEventListener('popstate', () => { workspace.followAddress() })
createRoot(root).render(<StrictMode><Viewer workspace={workspace} /></StrictMode>)
