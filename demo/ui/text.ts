import type { ColumnType } from 'hightable'

/** Not by `toLocaleString`, whose first call loads locale data for 15 ms or more. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`
}

/** What the formula guard did to an export or a copy, and how to turn it off. */
export function escapeNotice(cells: number, place: string): string {
  return `${counted(cells, 'cell')} changed in ${place}: a ' was put before text that a spreadsheet would run. `
    + 'To keep text as it is, untick “Keep spreadsheets from running text” under Export.'
}

export function byteSize(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB']
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1) / 0.9995) / 3))
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`
}

/** A share that is neither none nor all never reads as either. */
export function percent(part: number, whole: number): string {
  const rounded = Math.round(100 * part / whole)
  return rounded === 0 && part > 0 ? '<1%' : rounded === 100 && part < whole ? '>99%' : `${rounded}%`
}

export function typeName(type: ColumnType | undefined, hasUnit = false): string {
  switch (type?.kind) {
    case undefined: return ''
    case 'integer': return `${type.signed === false ? 'uint' : 'int'}${type.bits ?? ''}`
    case 'float': return `float${type.bits ?? ''}`
    case 'decimal': return type.precision === undefined ? 'decimal' : `decimal(${type.precision}, ${type.scale ?? 0})`
    case 'timestamp': return `timestamp${hasUnit && type.unit ? `(${type.unit})` : ''}${type.utc ? ' UTC' : ''}`
    default: return type?.kind ?? ''
  }
}
