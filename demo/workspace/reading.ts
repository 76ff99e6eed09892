// Frames that are still being read.
import type { DataFrame, Progress } from 'hightable'
import { useEffect, useState } from 'react'

/** Milliseconds. A frame may send thousands of events in a second. */
const TICK = 120
/** Rows asked for at a time. A fetch of no columns only counts them. */
const COUNT_STRIDE = 250_000

/** Renders again, at an easy pace, while a frame is reading or growing. Gives the latest progress of its scan. */
export function useReadProgress(frame: DataFrame): Progress | undefined {
  const [tick, setTick] = useState<{ frame: DataFrame, progress: Progress | undefined }>()

  useEffect(() => {
    const controller = new AbortController()
    let timer: ReturnType<typeof setTimeout> | undefined
    let progress: Progress | undefined

    function onEvent(event?: Event): void {
      const detail = event?.type === 'progress' ? (event as CustomEvent<Progress>).detail : undefined
      if (detail && !['sort', 'profile', 'export'].includes(detail.task)) progress = detail
      timer ??= setTimeout(() => {
        timer = undefined
        setTick({ frame, progress })
      }, TICK)
    }

    for (const type of ['resolve', 'numrowschange', 'update', 'progress']) frame.eventTarget?.addEventListener(type, onEvent, { signal: controller.signal })
    // It may have moved on since the render.
    onEvent()
    return () => {
      controller.abort()
      clearTimeout(timer)
    }
  }, [frame])

  return tick?.frame === frame ? tick.progress : undefined
}

export async function countRows(frame: DataFrame, signal: AbortSignal): Promise<void> {
  while (frame.complete === false) await frame.fetch({ rowStart: frame.numRows, rowEnd: frame.numRows + COUNT_STRIDE, columns: [], signal })
}

/** Gives the frame, and closes it when `signal` aborts. */
export function closing<Frame extends { close(): void }>(frame: Frame, signal: AbortSignal): Frame {
  if (signal.aborted) frame.close()
  else signal.addEventListener('abort', () => { frame.close() })
  return frame
}
