import { clamp } from '../compare.js'

/** From top to bottom. Only the body scrolls, and only its rows lie on the row axis. */
const SECTIONS = ['header', 'body', 'footer'] as const

export type Section = typeof SECTIONS[number]

/** `row` counts from 0 in its section. In the body it is a row of the shown frame. */
export interface RowPlace { section: Section, row: number }

/** Says what each row of the grid is. A line counts the rows of all sections from 0, as keys and screen readers meet them. */
export class RowModel {
  readonly lines: number
  readonly #counts: Record<Section, number>

  constructor(body: number, readonly footer = 0) {
    this.#counts = { header: 1, body, footer }
    this.lines = SECTIONS.reduce((sum, section) => sum + this.#counts[section], 0)
  }

  lineOf(section: Section, row: number): number {
    let line = row
    for (let index = 0; SECTIONS[index] !== section; index++) line += this.#counts[SECTIONS[index]]
    return line
  }

  /** Of this line, or of the nearest. */
  rowAt(line: number): RowPlace {
    let row = clamp(line, 0, this.lines - 1)
    let index = 0
    while (row >= this.#counts[SECTIONS[index]]) row -= this.#counts[SECTIONS[index++]]
    return { section: SECTIONS[index], row }
  }

  /** The row that exists and is nearest to a place. It lies in the section `within`, unless that is empty. */
  nearest({ section, row }: RowPlace, within = section): RowPlace {
    const first = this.lineOf(within, 0)
    return this.rowAt(clamp(this.lineOf(section, row), first, first + this.#counts[within] - 1))
  }
}
