// Which features a table has on, and their code.
import { useMemo, useState } from 'react'
import { checkHeader } from '../table/checkFrame.js'
import type { Feature, FeatureCode } from './feature.js'
import type { AnyProps } from './props.js'

export type Code = FeatureCode<unknown>
export type Plugged = Feature<unknown, Code>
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

export function loadModule({ name, load }: Plugged): Promise<CodeModule> {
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

/** Gives the module if it has come. */
export function loadedModule({ load }: Plugged): CodeModule | undefined {
  return loads.get(load)?.module
}

export interface FeatureCodes {
  /** With `columns` turned into `columnConfiguration`, and their names. */
  props: AnyProps
  names: string[] | undefined
  features: Plugged[]
  /** Those whose code is needed from the start. */
  eager: Plugged[]
  codes: CodeModule
  addCode: (name: string, code: Code) => void
}

export function useFeatureCode(all: Plugged[], given: AnyProps): FeatureCodes {
  const { columns, columnConfiguration, locale } = given
  if (columns && columnConfiguration) throw new TypeError('Give columns or columnConfiguration, not both.')
  const [codes, setCodes] = useState<CodeModule>({})
  const switches = useMemo(() => all.map(({ isOn, serves }) => Number(Boolean(serves ? columns?.some(serves) : !isOn || isOn(given)))).join(''), [all, columns, given])
  const features = useMemo(() => all.filter((_, index) => switches[index] === '1'), [all, switches])

  const [names, listed] = useMemo(() => {
    if (!columns) return []
    const names = columns.map(({ name }) => name)
    checkHeader(names)
    return [names, Object.fromEntries(columns.map(column => [
      column.name,
      features.reduce((settings, { name, serves }) => ({
        ...settings,
        ...serves?.(column) ? { needsPlugin: true } : {},
        ...codes[name]?.settings?.(settings, locale),
      }), column),
    ]))]
  }, [columns, locale, features, codes])

  return {
    props: useMemo(() => listed ? { ...given, columnConfiguration: listed as AnyProps['columnConfiguration'] } : given, [given, listed]),
    names,
    features,
    eager: features.filter(({ isEager, serves }) => serves ?? isEager?.(given)),
    codes,
    addCode(name, code) { setCodes(old => old[name] ? old : { ...old, [name]: code }) },
  }
}
