import { useEffect, useState } from 'react'
import { droppedOrigins, urlOrigin } from '../workspace/origins.js'
import { messageOf, type Workspace } from '../workspace/workspace.js'

/** Opens files, folders and URLs that are dropped or pasted anywhere on the page. Gives whether files are being dragged over it. */
export function useDropAndPaste(workspace: Workspace): boolean {
  const [isOver, setOver] = useState(false)

  useEffect(() => {
    const controller = new AbortController()
    const { signal } = controller
    // Each element that the pointer crosses sends its own enter and leave.
    let depth = 0

    function openFiles(transfer: DataTransfer): void {
      droppedOrigins(transfer).then(workspace.open, (error: unknown) => { workspace.report('Could not read the folder', messageOf(error)) })
    }

    function on(type: 'dragenter' | 'dragover' | 'dragleave' | 'drop', handle: (transfer: DataTransfer) => void): void {
      // In the capture phase, or the editor would take a file as text.
      addEventListener(type, event => {
        if (!event.dataTransfer?.types.includes('Files')) return
        event.preventDefault()
        event.stopPropagation()
        handle(event.dataTransfer)
        setOver(depth > 0)
      }, { signal, capture: true })
    }

    on('dragenter', () => depth++)
    on('dragover', () => depth ||= 1)
    on('dragleave', () => depth = Math.max(0, depth - 1))
    on('drop', transfer => {
      depth = 0
      openFiles(transfer)
    })
    document.addEventListener('paste', ({ clipboardData, target }) => {
      // In a table, a pasted address is more likely a cell that was just copied.
      if (!clipboardData || (target as Element).closest('input, textarea, [contenteditable]') || workspace.state.tab !== 'start') return
      const text = clipboardData.getData('text/plain').trim()
      if (clipboardData.files.length > 0) openFiles(clipboardData)
      else if (/^https?:\/\/\S+$/.test(text)) workspace.open([urlOrigin(text)])
    }, { signal })
    return () => { controller.abort() }
  }, [workspace])

  return isOver
}
