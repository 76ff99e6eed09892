import { useEffect, useState } from 'react'

/** Takes a file that is dropped anywhere on the page. Gives whether one is being dragged over it. */
export function useFileDrop(onFile: (file: File) => void): boolean {
  const [isOver, setOver] = useState(false)

  useEffect(() => {
    const controller = new AbortController()
    // Each element that the pointer crosses sends its own enter and leave.
    let depth = 0

    function on(type: 'dragenter' | 'dragover' | 'dragleave' | 'drop', handle: (files: FileList) => void): void {
      addEventListener(type, event => {
        if (!event.dataTransfer?.types.includes('Files')) return
        event.preventDefault()
        handle(event.dataTransfer.files)
        setOver(depth > 0)
      }, { signal: controller.signal })
    }

    on('dragenter', () => depth++)
    on('dragover', () => depth ||= 1)
    on('dragleave', () => depth = Math.max(0, depth - 1))
    on('drop', files => {
      depth = 0
      if (files.length > 0) onFile(files[0])
    })
    return () => { controller.abort() }
  }, [onFile])

  return isOver
}
