import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Viewer } from './Viewer.js'

const root = document.getElementById('root')
if (!root) throw new Error('The page has no #root element.')
createRoot(root).render(<StrictMode><Viewer /></StrictMode>)
