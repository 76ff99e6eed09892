/** Two costs of the same work in the same run. Less is better. */
export interface Comparison {
  work: string
  rival: string
  ours: number
  theirs: number
  /** The target for `ours / theirs`. */
  atMost?: number
  /** False where `rival` is no other product but a fixed limit, or ourselves on another input. */
  charted?: false
}

export function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b)
  return (sorted[sorted.length - 1 >> 1] + sorted[sorted.length >> 1]) / 2
}

/**
 * Measures each contender in turn, `runs` times over, so that a slow spell of the machine falls on all alike. Every other
 * round goes backwards, so that none always follows the same one, whose page may still be closing.
 */
export async function interleave<T>(names: string[], runs: number, measure: (name: string) => Promise<T>): Promise<T[][]> {
  const results = names.map((): T[] => [])
  const turns = [...names.entries()]
  for (let run = 0; run < runs; run++, turns.reverse()) {
    for (const [index, name] of turns) results[index].push(await measure(name))
  }
  return results
}

/** Prints a Markdown table, aligned for a terminal. */
export function printTable(title: string, rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map(row => row[column].length)))
  const line = (cells: string[]): string => `| ${cells.map((cell, column) => column ? cell.padStart(widths[column]) : cell.padEnd(widths[0])).join(' | ')} |`
  const rule = widths.map((width, column) => column ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width))
  console.log(['', title, '', ...[rows[0], rule, ...rows.slice(1)].map(line)].join('\n'))
}

export function printTargets(comparisons: Comparison[]): void {
  const rows = comparisons.flatMap(({ work, rival, ours, theirs, atMost }) =>
    atMost === undefined ? [] : [[work, rival, (ours / theirs).toFixed(2), atMost.toFixed(2), ours / theirs <= atMost ? 'met' : 'MISSED']])
  if (rows.length > 0) printTable('Targets', [['Work', 'Against', 'Ours / theirs', 'At most', ''], ...rows])
}
