const NANOS_PER_SECOND = 1_000_000_000n

/** ISO 8601 duration of Arrow's three parts, which never carry into each other. Each has a sign of its own. */
export function durationText(months: number, days: number, nanos: bigint): string {
  const part = (count: number | bigint, letter: string): string => count ? `${count}${letter}` : ''
  const date = part(Math.trunc(months / 12), 'Y') + part(months % 12, 'M') + part(days, 'D')
  const rest = (nanos < 0n ? -nanos : nanos) % (60n * NANOS_PER_SECOND)
  const fraction = `.${String(rest % NANOS_PER_SECOND).padStart(9, '0')}`.replace(/(000)+$/, '').replace(/\.$/, '')
  const seconds = rest ? `${nanos < 0n ? '-' : ''}${rest / NANOS_PER_SECOND}${fraction}S` : ''
  const minutes = nanos / (60n * NANOS_PER_SECOND)
  const time = part(minutes / 60n, 'H') + part(minutes % 60n, 'M') + seconds
  return date || time ? `P${date}${time && 'T'}${time}` : 'PT0S'
}
