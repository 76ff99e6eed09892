import type { DataFrame } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import { useEffect, useMemo, useState, type ReactElement } from 'react'
import { Busy } from '../ui/Busy.js'
import { byteSize, counted, grouped } from '../ui/text.js'
import { useWork, type Work } from '../ui/useWork.js'
import { countRows, useReadProgress } from '../workspace/reading.js'
import { messageOf } from '../workspace/workspace.js'
import { rangeTotals, type CellRange, type RangeTotals } from './rangeTotals.js'
import type { TickState } from './useTicks.js'

interface StatusLineProps {
  source: DataFrame
  /** The source itself where there is no filter. */
  shown: DataFrame
  file: FileDataFrame | undefined
  ticks: TickState
  /** It is another object after each change of the rows. */
  range: CellRange | undefined
  /** Whether a frame that is still growing is read to its end without being asked. */
  countsAtOnce: boolean
  onShowWarnings: () => void
}

/** Milliseconds in which a range that is being dragged is likely to grow again. */
const RANGE_DELAY = 100

function RangeStatus({ range }: { range: CellRange }): ReactElement {
  const work = useMemo((): Work<RangeTotals> => async (signal, onProgress) => {
    await new Promise(resolve => setTimeout(resolve, RANGE_DELAY))
    return rangeTotals(range, signal, onProgress)
  }, [range])
  const { result, notice } = useWork(work, 'Adding up…')
  return (
    <>
      <span role="status">
        {result && <span>Count <strong>{grouped(result.count)}</strong></span>}
        {result?.sum && <span>Sum <strong>{result.sum}</strong></span>}
        {result?.mean && <span>Mean <strong>{result.mean}</strong></span>}
      </span>
      {notice && <span className="soon">{notice}</span>}
    </>
  )
}

export function StatusLine({ source, shown, file, ticks, range, countsAtOnce, onShowWarnings }: StatusLineProps): ReactElement {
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
      {range && <RangeStatus range={range} />}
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
