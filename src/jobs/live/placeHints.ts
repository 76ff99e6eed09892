import { NOWHERE } from '../../table/rowList.js'

/** For each row of a table, where it last lay in a list. Changes push it only a little way from there, so it is found with no pass. */
export class PlaceHints {
  /** How far the latest searches went in all. */
  private searched = 0
  private readonly hints: Uint32Array

  constructor(list: Uint32Array, numRows: number) {
    const hints = this.hints = new Uint32Array(numRows + (numRows >>> 4)).fill(NOWHERE)
    for (let place = 0; place < list.length; place++) hints[list[place]] = place
  }

  /** False once there are more rows than it has room for, or new hints would have been cheaper than the last searches. */
  serves(numRows: number): boolean {
    return numRows <= this.hints.length && this.searched < this.hints.length / 2
  }

  /** The places of those of these rows that the list has, ascending. They then count as taken out. */
  take(rows: Uint32Array, list: Uint32Array): Uint32Array {
    const { hints } = this
    this.searched = 0
    return rows.filter(row => hints[row] !== NOWHERE).map(row => {
      const hint = Math.min(hints[row], list.length - 1)
      hints[row] = NOWHERE
      for (let distance = 0; distance < list.length; distance++, this.searched++) {
        if (hint + distance < list.length && list[hint + distance] === row) return hint + distance
        if (distance <= hint && list[hint - distance] === row) return hint - distance
      }
      throw new Error(`Row ${row} is missing from its order.`)
    }).sort()
  }

  note(row: number, place: number): void {
    this.hints[row] = place
  }
}
