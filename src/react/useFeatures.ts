import { useCallback, useMemo, useRef, useState } from 'react'
import type { Column } from '../grid/columns/columnStrip.js'
import { GRID_COMMANDS, GRID_KEYMAP } from '../grid/commands.js'
import type { Binding } from '../grid/keymap.js'
import type { AnyFeature, CellText, Feature, FeatureCode, HeaderAddition, Host, ShownTable, TableCall } from './feature.js'
import { useBrowserLayoutEffect, useLatest } from './hooks.js'
import { CONTROL_KEYMAP, TABLE_COMMANDS, TABLE_KEYMAP } from './input/tableCommands.js'
import { logError } from './useGridModel.js'

type Code = FeatureCode<unknown>
type Plugged = Feature<unknown, Code>
type CodeModule = Record<string, Code | undefined>

/** All tables share them. A failure is not kept, so the next request tries again. */
const loads = /* @__PURE__ */ new Map<Plugged['load'], { promise: Promise<CodeModule>, module?: CodeModule }>()

/** Chromium never fetches an address again once its import has failed, but it names the address. */
async function importAfresh(thrown: unknown, name: string): Promise<object> {
  const address = /imported module: (http[^?\s]+)/.exec(String(thrown))?.[1]
  const module = address ? await import(/* @vite-ignore */ /* webpackIgnore: true */ `${address}?retry=${Date.now()}`) as CodeModule : {}
  if (!module[name]) throw thrown
  return module
}

function loadModule({ name, load }: Plugged): Promise<CodeModule> {
  const entry = loads.get(load) ?? {
    promise: load()
      .catch((thrown: unknown) => importAfresh(thrown, name))
      .then((module): CodeModule => entry.module = module as CodeModule, (cause: unknown) => {
        loads.delete(load)
        throw new Error('Part of the table\'s code could not be loaded. Retry, or reload the page.', { cause })
      }),
  }
  loads.set(load, entry)
  return entry.promise
}

export interface Features {
  table: ShownTable
  /** Those that have something to draw, each with its view of the table. */
  hosts: [Plugged, Host<unknown, Code>][]
  keymap: Binding<TableCall>[]
  /** These two keep their identity until what they draw changes. */
  header: (column: Column) => HeaderAddition[]
  cellText: CellText | undefined
  /** Why some code is missing. */
  failure: { error: Error, retry: () => void } | undefined
  /** Begins the loads ahead of need. Nothing renders, and a failure goes unreported. */
  prefetch: () => void
}

export function callAtCursor({ props, model }: Omit<ShownTable, 'run'>, call: Partial<TableCall> = {}): TableCall {
  const { view } = model
  const { place = view.cursor } = call
  return { props, view, place, column: view.strip.columns.find(({ position }) => position === place.position)?.name, isShifted: false, ...call }
}

/** Holds the state of each feature, loads its code, and finds commands by their names. */
export function useFeatures(all: AnyFeature[], base: Omit<ShownTable, 'run'>): Features {
  const { props, view, labels, scrollerRef } = base
  const [states, setStates] = useState<Record<string, unknown>>({})
  const [codes, setCodes] = useState<CodeModule>({})
  const [failure, setFailure] = useState<Features['failure']>()
  const reported = useRef<Error>(undefined)
  const switches = all.map(({ isOn }) => Number(isOn?.(props) ?? true)).join('')
  const features = useMemo(() => (all as Plugged[]).filter((_, index) => switches[index] === '1'), [all, switches])
  const keymap = useMemo(() => [...CONTROL_KEYMAP, ...features.flatMap(({ keymap = [] }) => keymap), ...TABLE_KEYMAP, ...GRID_KEYMAP], [features])
  const header = useCallback(
    (column: Column) => features.flatMap(({ name, header }) => header?.(column, states[name], labels) ?? []),
    [features, states, labels],
  )

  async function withCode(feature: Plugged, act?: (code: Code) => void): Promise<void> {
    const { name, load } = feature
    setFailure(undefined)
    const module = loads.get(load)?.module ?? await loadModule(feature).catch((thrown: unknown) => {
      const error = thrown as Error
      setFailure({ error, retry: () => void withCode(feature) })
      // Several features may wait for one load.
      if (error !== reported.current) (latest.current.props.onError ?? logError)(reported.current = error)
    })
    const code = module?.[name]
    if (!code || !scrollerRef.current) return
    setCodes(old => old[name] ? old : { ...old, [name]: code })
    act?.(code)
  }

  function hostOf(feature: Plugged): Host<unknown, Code> {
    const { name } = feature
    return {
      ...table,
      state: states[name],
      setState: state => { setStates(old => old[name] === state ? old : { ...old, [name]: state }) },
      code: codes[name],
      latest: () => latest.current.hostOf(feature),
      withCode: act => withCode(feature, act),
    }
  }

  const table: ShownTable = {
    ...base,
    run(command, given) {
      const call = callAtCursor(base, given)
      const [name, own] = command.split('.')
      const feature = features.find(feature => feature.name === name)
      const atOnce = feature?.commands?.[own]
      if (feature && atOnce) atOnce(hostOf(feature), call)
      else if (feature) void withCode(feature, code => code.commands?.[own]?.(latest.current.hostOf(feature), call))
      else if (name in TABLE_COMMANDS) TABLE_COMMANDS[name]?.(table, call)
      else GRID_COMMANDS[name]?.(base.model, call)
    },
  }
  const latest = useLatest({ props, hostOf })

  useBrowserLayoutEffect(() => {
    if (!failure) for (const feature of features) if (!codes[feature.name] && feature.isDue?.(view, states[feature.name])) void withCode(feature)
  })

  return {
    table,
    hosts: features.flatMap(feature => feature.Bar ?? codes[feature.name] ? [[feature, hostOf(feature)]] : []),
    keymap,
    header,
    cellText: features.reduce<CellText | undefined>((found, { name }) => found ?? codes[name]?.cellText?.(states[name]), undefined),
    failure,
    prefetch() {
      for (const feature of features) loadModule(feature).catch(() => undefined)
    },
  }
}
