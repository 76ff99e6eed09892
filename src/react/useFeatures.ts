import { useCallback, useMemo, useRef, useState } from 'react'
import type { Column } from '../grid/columns/columnStrip.js'
import { GRID_COMMANDS, GRID_KEYMAP } from '../grid/commands.js'
import type { Binding } from '../grid/keymap.js'
import type { Drawing, HeaderAddition, Host, ShownTable, TableCall } from './feature.js'
import { useBrowserLayoutEffect, useLatest } from './hooks.js'
import { CONTROL_KEYMAP, TABLE_COMMANDS, TABLE_KEYMAP } from './input/tableCommands.js'
import { loadedModule, loadModule, type Code, type FeatureCodes, type Plugged } from './useFeatureCode.js'
import { logError } from './useGridModel.js'

export interface Features {
  table: ShownTable
  /** Those whose code has come, each with its view of the table. */
  hosts: [Plugged, Host<unknown, Code>][]
  keymap: Binding<TableCall>[]
  /** It keeps its identity until what it draws changes. */
  header: (column: Column) => HeaderAddition[]
  drawing: Drawing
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
export function useFeatures({ features, eager, codes, addCode }: FeatureCodes, base: Omit<ShownTable, 'run'>): Features {
  const { props, view, labels, scrollerRef } = base
  const [states, setStates] = useState<Record<string, unknown>>({})
  const [failure, setFailure] = useState<Features['failure']>()
  const reported = useRef<Error>(undefined)
  const parts = useMemo(() => features.map(feature => ({ ...feature, ...codes[feature.name] })), [features, codes])
  const keymap = useMemo(() => [...CONTROL_KEYMAP, ...parts.flatMap(({ keymap = [] }) => keymap), ...TABLE_KEYMAP, ...GRID_KEYMAP], [parts])
  const header = useCallback((column: Column) => parts.flatMap(({ name, header }) => header?.(column, states[name], labels) ?? []), [parts, states, labels])

  async function withCode(feature: Plugged, act?: (code: Code) => void): Promise<void> {
    const { name } = feature
    // An effect calls this after each render, and React 18 may render again even for a state that is as before.
    if (latest.current.failure) setFailure(undefined)
    const module = loadedModule(feature) ?? await loadModule(feature).catch((thrown: unknown) => {
      const error = thrown as Error
      setFailure({ error, retry: () => void withCode(feature) })
      // Several features may wait for one load.
      if (error !== reported.current) (latest.current.props.onError ?? logError)(reported.current = error)
    })
    const code = module?.[name]
    if (!code || !scrollerRef.current) return
    addCode(name, code)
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
      const [name, own = name] = command.split('.')
      const feature = features.find(feature => feature.name === name || feature.replaces?.includes(command))
      const atOnce = feature?.commands?.[own]
      if (feature && atOnce) atOnce(hostOf(feature), call)
      else if (feature) void withCode(feature, code => code.commands?.[own]?.(latest.current.hostOf(feature), call))
      else if (name in TABLE_COMMANDS) TABLE_COMMANDS[name]?.(table, call)
      else GRID_COMMANDS[name]?.(base.model, call)
    },
  }
  const latest = useLatest({ props, hostOf, failure })

  useBrowserLayoutEffect(() => {
    for (const feature of failure ? [] : features) {
      if (!codes[feature.name] && (eager.includes(feature) || feature.isDue?.(view, states[feature.name], props))) void withCode(feature)
    }
  })

  return {
    table,
    hosts: features.flatMap(feature => codes[feature.name] ? [[feature, hostOf(feature)]] : []),
    keymap,
    header,
    drawing: features.reduce<Drawing>((all, { name }) => ({ ...all, ...codes[name]?.draws?.(states[name], all) }), {}),
    failure,
    prefetch() {
      for (const feature of features) loadModule(feature).catch(() => undefined)
    },
  }
}
