import { exactText } from './formatValue.js'

/** The form in which equal keys are `===`, so that `1n` is `1`. A key of another kind, such as a date, goes by its text. */
export function recordKey(value: unknown): string | number | bigint {
  if (typeof value === 'bigint' || Number.isInteger(value)) return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value as number)
  return typeof value === 'number' ? value : exactText(value)
}
