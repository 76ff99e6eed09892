/** Own properties only: a column may be named `constructor`. */
export function own<T>(record: Partial<Record<string, T>> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined
}
