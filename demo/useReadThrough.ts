import type { FileDataFrame } from 'hightable/files'
import { useEffect, useReducer, useState } from 'react'

/** Has a file read to its end, so that its last row can be reached, and renders as it grows. Gives what there is to say about it. */
export function useReadThrough(frame: FileDataFrame | undefined): string[] {
  const [, render] = useReducer((count: number) => count + 1, 0)
  const [failure, setFailure] = useState<{ frame: FileDataFrame, message: string }>()

  useEffect(() => {
    if (!frame) return
    const controller = new AbortController()
    frame.eventTarget.addEventListener('numrowschange', render, { signal: controller.signal })
    frame.finish().catch((error: unknown) => {
      if (!controller.signal.aborted) setFailure({ frame, message: `The rest of the file cannot be read. ${(error as Error).message}` })
    })
    return () => { controller.abort() }
  }, [frame])

  if (!frame) return []
  return failure?.frame === frame ? [failure.message, ...frame.warnings] : frame.warnings
}
