import { useCallback, useEffect, useState } from 'react'

/** A file on the reader's device, or a URL. */
export type ViewerSource = File | string

function sourceInAddress(): string | undefined {
  const url = new URLSearchParams(location.search).get('url')
  return url === null || url === '' ? undefined : url
}

export function sourceName(source: ViewerSource): string {
  if (typeof source !== 'string') return source.name
  const name = /([^/]+)\/*$/.exec(source.replace(/[?#].*/, ''))?.[1] ?? source
  try {
    return decodeURIComponent(name)
  } catch {
    return name
  }
}

/** What the viewer was asked to show. The address names it when it is a URL, so links and Back work. */
export function useSource(): [ViewerSource | undefined, (source: ViewerSource) => void] {
  const [source, setSource] = useState<ViewerSource | undefined>(sourceInAddress)

  useEffect(() => {
    const follow = (): void => { setSource(sourceInAddress()) }
    addEventListener('popstate', follow)
    return () => { removeEventListener('popstate', follow) }
  }, [])

  const open = useCallback((next: ViewerSource) => {
    const search = typeof next === 'string' ? `?${new URLSearchParams({ url: next })}` : ''
    if (search !== location.search) history.pushState(null, '', location.pathname + search)
    setSource(next)
  }, [])

  return [source, open]
}
