/** Cells by the id of their column: each a value or a `LazyCell`. An absent one is null. */
export type Row = Record<string, unknown>

/** A cell that is worked out when it is first read. A failure is forgotten, so that a retry can mend it. */
export class LazyCell {
  resolved: { value: unknown } | undefined
  private running: Promise<unknown> | undefined

  constructor(private readonly compute: () => Promise<unknown>) {}

  read(): Promise<unknown> {
    return this.running ??= this.compute().then(value => (this.resolved = { value: value ?? null }).value, (error: unknown) => {
      this.running = undefined
      throw error
    })
  }
}

export function readCell(row: Row, id: string): Promise<unknown> {
  const cell = row[id]
  return cell instanceof LazyCell ? cell.read() : Promise.resolve(cell ?? null)
}
