import type { DataFrame } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import { useEffect, useState, type ReactElement } from 'react'
import { Busy } from '../ui/Busy.js'
import { byteSize, counted, grouped } from '../ui/text.js'
import { countRows, useReadProgress } from '../workspace/reading.js'
import { messageOf } from '../workspace/workspace.js'
import type { TickState } from './useTicks.js'

interface StatusLineProps {
  source: DataFrame
  /** The source itself where there is no filter. */
  shown: DataFrame
  file: FileDataFrame | undefined
  ticks: TickState
  /** Whether a frame that is still growing is read to its end without being asked. */
  countsAtOnce: boolean
  onShowWarnings: () => void
}

export function StatusLine({ source, shown, file, ticks, countsAtOnce, onShowWarnings }: StatusLineProps): ReactElement {
  useReadProgress(source)
  const progress = useReadProgress(shown)
  const [wish, setWish] = useState<{ frame: DataFrame, isCounting: boolean, error?: string }>()
  const { isCounting, error } = wish?.frame === shown ? wish : { isCounting: countsAtOnce, error: undefined }

  useEffect(() => {
    if (!isCounting) return
    const controller = new AbortController()
    countRows(shown, controller.signal).catch((thrown: unknown) => {
      if (!controller.signal.aborted) setWish({ frame: shown, isCounting: false, error: messageOf(thrown) })
    })
    return () => { controller.abort() }
  }, [shown, isCounting])

  const soFar = (frame: DataFrame): string => frame.complete === false ? ' so far' : ''
  const read = file?.readStats()
  const warnings = file?.warnings.length ?? 0
  return (
    <div className="status">
      <span role="status" aria-busy={isCounting && shown.complete === false}>
        <span>{counted(source.numRows, 'row')}{soFar(source)}</span>
        {shown !== source && <strong>{grouped(shown.numRows)} matched{soFar(shown)}</strong>}
        {ticks.count > 0 && <strong>{grouped(ticks.count)} selected{!ticks.isFinal && ' so far'}</strong>}
        {ticks.outside > 0 && <span>{grouped(ticks.outside)}{ticks.count > 0 && ' more'} ticked outside the filters</span>}
        <span className="roomy">{counted(source.header.length, 'column')}</span>
      </span>
      {shown.complete === false && (isCounting
        ? <Busy label={shown === source ? 'Reading…' : 'Filtering…'} progress={progress} onCancel={() => { setWish({ frame: shown, isCounting: false }) }} />
        : <button type="button" className="link" onClick={() => { setWish({ frame: shown, isCounting: true }) }}>Count all</button>)}
      {ticks.cancel && <Busy label="Finding the ticked rows…" progress={undefined} onCancel={ticks.cancel} />}
      {error && <span role="alert" className="error">{error}</span>}
      {warnings > 0 && <button type="button" className="link" onClick={onShowWarnings}>{counted(warnings, 'warning')}</button>}
      {read && <span className="read">{byteSize(read.bytesRead)} of {byteSize(read.fileBytes)} read</span>}
    </div>
  )
}
