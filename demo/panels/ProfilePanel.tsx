import HighTable, { aggregateDataFrame, type ColumnProfile, type ColumnType, type DataFrame } from 'hightable'
import { Fragment, useMemo, type ReactElement } from 'react'
import { rangeTexts } from '../table/bars.js'
import { grouped, percent, typeName } from '../ui/text.js'
import { useWork, type Work } from '../ui/useWork.js'
import { closing } from '../workspace/reading.js'
import { Panel } from './SidePanel.js'

interface ProfilePanelProps {
  /** The rows that pass the filters. Absent while those change. */
  data: DataFrame | undefined
  column: string
  type: ColumnType | undefined
  profile: ColumnProfile | Error | undefined
  onClose: () => void
}

/** Characters of a least or greatest value. */
const MAX_TEXT = 200

/** A double's last digits are the noise of its arithmetic. */
const figure = (value: number): string => String(Number.isInteger(value) ? value : Number(value.toPrecision(15)))

function factsOf(profile: ColumnProfile, type: ColumnType | undefined): [string, string | undefined][] {
  const { count, nulls, min, mean, quartiles, distinctCount } = profile
  const range = min === undefined ? undefined : rangeTexts(type, profile).map(text => text.slice(0, MAX_TEXT))
  // A double past 2^53 may not be the integer that it stands for.
  const [lower, median, upper, average] = [...quartiles ?? [undefined, undefined, undefined], mean]
    .map(value => value === undefined ? undefined : `${Number.isFinite(value) && Math.abs(value) >= 2 ** 53 ? '≈ ' : ''}${figure(value)}`)
  return [
    ['Rows', grouped(count)],
    ['Nulls', nulls > 0 ? `${grouped(nulls)} (${percent(nulls, count)})` : '0'],
    ['Distinct', distinctCount === undefined ? undefined : grouped(distinctCount)],
    ['Mean', average],
    ['Least', range?.[0]],
    ['Lower quartile', lower],
    ['Median', median],
    ['Upper quartile', upper],
    ['Greatest', range?.[1]],
  ]
}

/** All of one column's profile, over each of its values with its count. */
export function ProfilePanel({ data, column, type, profile, onClose }: ProfilePanelProps): ReactElement {
  const count = column === 'count' ? 'rows' : 'count'
  const work = useMemo((): Work<DataFrame> | undefined => data && (async (signal, onProgress) =>
    closing(await aggregateDataFrame(data, { groupBy: [column], aggregates: { [count]: { op: 'count' } }, signal, onProgress }), signal)), [data, column, count])
  const { result: values, notice } = useWork(work, 'Counting the values…')
  return (
    <Panel label="Profile" title={column} note={typeName(type)} onClose={onClose}>
      <div className="profile-facts">
        {profile instanceof Error && <p role="alert" className="error">{profile.message}</p>}
        {profile && !(profile instanceof Error) && (
          <dl className="fact-list">
            {factsOf(profile, type).map(([name, text]) => text !== undefined && <Fragment key={name}><dt>{name}</dt><dd>{text}</dd></Fragment>)}
          </dl>
        )}
        {notice}
      </div>
      {values && (
        <div className="panel-table">
          <HighTable key={column} data={values} aria-label={`Values of ${column}`} focus={false} find defaultOrderBy={{ column: count, direction: 'descending' }} />
        </div>
      )}
    </Panel>
  )
}
