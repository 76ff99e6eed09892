import { useRef } from 'react'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** The value of the latest render, for effects and late answers that must not start again when it changes. */
export function useLatest<T>(value: T): { readonly current: T } {
  const ref = useRef(value)
  useBrowserLayoutEffect(() => {
    ref.current = value
  })
  return ref
}
