import { previewValue } from '../../values/formatValue.js'

/** A piece of a file, for a message. */
export function quoted(value: unknown): string {
  return JSON.stringify(previewValue(value, undefined, 60))
}

/** Counts the places in a file that share an oddity, so that one warning covers them all. */
export class Tally {
  private count = 0
  private first = 0

  constructor(private readonly unit: 'row' | 'before row' | 'line') {}

  /** `place` counts from 1. */
  add(place: number): void {
    if (this.count++ === 0) this.first = place
  }

  /** The sentence, with the places after it, or nothing if there are none. */
  warning(sentence: string): string[] {
    if (this.count === 0) return []
    return [`${sentence} (${this.unit} ${this.first}${this.count > 1 ? ` and ${this.count - 1} more` : ''}).`]
  }
}
