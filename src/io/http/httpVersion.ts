/** Last-Modified counts whole seconds, so it cannot tell apart the versions of a file that is still being rewritten. This allows for skewed clocks too. */
const SETTLED_MILLIS = 60_000

/** What a response says of its file. A field is null where the server does not send it, or does not expose it across origins. */
export interface Version { size: number | null, etag: string | null, modified: string | null }

export function versionOf({ headers }: Response): Version {
  const size = /\/(\d+)$/.exec(headers.get('content-range') ?? '')?.[1]
  return { size: size ? Number(size) : null, etag: headers.get('etag')?.replace(/^W\//, '') ?? null, modified: headers.get('last-modified') }
}

export function isSameVersion(first: Version, next: Version): boolean {
  if (first.size !== null && next.size !== null && first.size !== next.size) return false
  if (first.etag && next.etag) return first.etag === next.etag
  return !first.modified || !next.modified || first.modified === next.modified
}

/** Whether these headers are sure to differ once the file is replaced. */
export function showsChanges({ etag, modified }: Version): boolean {
  return etag !== null || Date.now() - Date.parse(modified ?? '') > SETTLED_MILLIS
}
