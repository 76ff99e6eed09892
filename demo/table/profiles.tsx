import type { ColumnProfile, ColumnType, DataFrame } from 'hightable'
import { createContext, use, useEffect, useState, type CSSProperties, type ReactElement } from 'react'
import { counted, grouped, percent, typeName } from '../ui/text.js'
import type { ColumnFilter } from '../workspace/filters.js'
import { profileOf } from '../workspace/profilers.js'
import { histogramBars, rangeTexts, valueBars, type Bar } from './bars.js'

/** Milliseconds for which the first rows have the reader of the file to themselves. */
const HEAD_START = 300

type Profiles = ReadonlyMap<string, ColumnProfile | Error>

/** They outlast a change of tab, and go with their frame. */
const known = new WeakMap<DataFrame, Profiles>()
const NONE: Profiles = new Map()
/** Of the edits, when each profile was begun. */
const revisions = new WeakMap<object, number>()

/** Profiles these columns, one at a time, in the background. One that leaves the list is cancelled. After an edit, each stays until it is redone. */
export function useProfiles(frame: DataFrame | undefined, columns: string[], revision: number): Profiles {
  const [, setLatest] = useState<Profiles>()
  const profiles = (frame && known.get(frame)) ?? NONE
  const column = columns.find(name => revisions.get(profiles.get(name) ?? NONE) !== revision && frame?.header.includes(name))

  useEffect(() => {
    if (!frame || column === undefined) return
    const controller = new AbortController()
    const timer = setTimeout(() => {
      void profileOf(frame, column, controller.signal).catch((error: unknown) => error as Error).then(profile => {
        if (controller.signal.aborted) return
        const next = new Map(known.get(frame)).set(column, profile)
        known.set(frame, next)
        revisions.set(profile, revision)
        setLatest(next)
      })
    }, known.has(frame) ? 0 : HEAD_START)
    return () => {
      clearTimeout(timer)
      controller.abort()
    }
  }, [frame, column, revision])

  return profiles
}

const SHOWN_VALUES = 3

interface Profiling { profiles: Profiles, onFilter: (filter: ColumnFilter) => void, onOpen: (column: string) => void }

/** A context, so that a new profile draws one header again and leaves the table's props alone. */
export const ProfilesContext = createContext<Profiling | undefined>(undefined)

interface ColumnHeaderProps { column: string, type: ColumnType | undefined }

/** `caption` is what shows on it, in one or two parts. */
function BarButton({ bar: { count, isEstimate, text, filter }, share, caption }: { bar: Bar, share: number, caption?: string[] }): ReactElement {
  const context = use(ProfilesContext)
  const label = `${caption?.join(' ') ?? text}: ${isEstimate ? 'about ' : ''}${counted(count, 'row')}`
  return (
    <button
      type="button"
      title={label}
      aria-label={label}
      disabled={!filter || count === 0}
      style={{ '--share': share } as CSSProperties}
      onClick={() => { if (filter) context?.onFilter(filter) }}
    >
      {caption && <><span>{caption[0]}</span> {caption[1]}</>}
    </button>
  )
}

function Summary({ column, type, profile }: ColumnHeaderProps & { profile: ColumnProfile }): ReactElement {
  const { count, nulls, min, distinctCount: distinct, histogram } = profile
  const context = use(ProfilesContext)
  const bars = histogram ? histogramBars(column, type, profile) : valueBars(column, type, profile).slice(0, SHOWN_VALUES)
  const tallest = histogram ? Math.max(...bars.map(bar => bar.count)) : count
  const range = min === undefined ? '' : rangeTexts(type, profile).map(text => text.slice(0, 100))
  const outside = histogram ? count - nulls - histogram.reduce((sum, bin) => sum + bin.count, 0) : 0
  const short = type?.kind === 'timestamp' && range && range[0].slice(0, 10) !== range[1].slice(0, 10) ? range.map(text => text.split('T')[0]) : range
  const note = distinct === undefined ? 'Many distinct' : `${grouped(distinct)} distinct`
  const kind = typeName(type) || 'more'
  const nullBar: Bar = { count: nulls, text: 'null', filter: { column, op: 'is null', values: [] } }
  return (
    <>
      <div className={histogram ? 'histogram' : 'top-values'}>
        {bars.map((bar, index) => (
          <BarButton key={index} bar={bar} share={bar.count / tallest} caption={histogram ? undefined : [bar.text, percent(bar.count, count)]} />
        ))}
      </div>
      <div className="facts" title={range && `${range[0]} to ${range[1]}${outside > 0 ? `, and ${grouped(outside)} that are NaN or infinite` : ''}`}>
        {histogram && short ? <><span>{short[0]}</span><span>{short[1]}</span></> : count > nulls && <span>{note}</span>}
      </div>
      <div className="facts">
        <button type="button" className="more" title={`Profile of ${column}`} aria-label={`${kind}, profile of ${column}`} onClick={() => context?.onOpen(column)}>
          {kind}
        </button>
        {nulls > 0 ? <BarButton bar={nullBar} share={0} caption={[`${percent(nulls, count)} null`]} /> : count > 0 && <span>no nulls</span>}
      </div>
    </>
  )
}

/** A column's name, over a sketch of what it holds. */
export function ColumnHeader({ column, type }: ColumnHeaderProps): ReactElement {
  const profile = use(ProfilesContext)?.profiles.get(column)
  return (
    <>
      <div className="column-name" title={column}>{column}</div>
      <div role="group" className="profile" aria-label="profile" data-waiting={profile ? undefined : ''}>
        {profile instanceof Error && <span className="error" title={profile.message}>{profile.message}</span>}
        {profile && !(profile instanceof Error) && <Summary column={column} type={type} profile={profile} />}
      </div>
    </>
  )
}
