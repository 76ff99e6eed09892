// The arithmetic of groups: prefix sums over their counts, and no object for a group or a row.
import { lastAtMost } from '../../columns/lastAtMost.js'

/** The groups of one depth, in the order that they are shown in. */
export interface Level {
  /** The first record of each, and then the count of all. */
  starts: Float64Array
  /** For each, its index in the order of the keys, and the reverse. Absent where the two orders are one. */
  indexes?: Uint32Array
  places?: Uint32Array
}

/** A group, by its place in its level. */
export interface GroupPlace { depth: number, place: number }

export function groupCount({ starts }: Level): number {
  return starts.length - 1
}

/** The place of the group that has a record. */
export function placeOf({ starts }: Level, record: number): number {
  return Math.min(lastAtMost(starts, record), starts.length - 2)
}

/** The levels in another order. `ranked` has a level's groups in the order wanted, which then holds among those of one parent. */
export function reordered(levels: Level[], ranked: (Uint32Array | undefined)[]): Level[] {
  const result: Level[] = []
  for (const [depth, level] of levels.entries()) {
    const [parents, shownParents, wanted] = [levels[depth - 1], result.at(-1), ranked[depth]]
    if (!wanted && !shownParents?.places) {
      result.push(level)
      continue
    }
    const count = groupCount(level)
    // A counting sort by the place of each group's parent.
    const parentOf = new Uint32Array(count)
    const next = new Uint32Array(shownParents ? groupCount(shownParents) + 1 : 2)
    for (let index = 0, parent = 0; index < count; index++) {
      while (shownParents && level.starts[index] >= parents.starts[parent + 1]) parent++
      next[(parentOf[index] = shownParents?.places?.[parent] ?? parent) + 1]++
    }
    for (let at = 1; at < next.length; at++) next[at] += next[at - 1]
    const [indexes, places, starts] = [new Uint32Array(count), new Uint32Array(count), new Float64Array(count + 1)]
    for (let rank = 0; rank < count; rank++) {
      const index = wanted?.[rank] ?? rank
      indexes[places[index] = next[parentOf[index]]++] = index
    }
    for (let place = 0; place < count; place++) starts[place + 1] = starts[place] + level.starts[indexes[place] + 1] - level.starts[indexes[place]]
    result.push({ starts, indexes, places })
  }
  return result
}

/** What a shown row is: a group, or the record at `record`. For a group that is its first. */
export interface ShownRow { record: number, group?: GroupPlace }

/** Which rows show, when some groups are open. */
export class ShownGroups {
  readonly count: number
  /** For each group, the rows that those before it in its level show, were they all in view. */
  readonly #before: Float64Array[] = []

  constructor(readonly levels: Level[], readonly isOpen: (group: GroupPlace) => boolean) {
    for (let depth = levels.length - 1; depth >= 0; depth--) {
      const { starts } = levels[depth]
      const [children, below] = [levels.at(depth + 1)?.starts, this.#before[depth + 1]]
      const before = this.#before[depth] = new Float64Array(starts.length)
      const group = { depth, place: 0 }
      for (let child = 0; group.place < starts.length - 1; group.place++) {
        const [first, end] = [child, starts[group.place + 1]]
        while (children && children[child] < end) child++
        const within = children ? below[child] - below[first] : end - starts[group.place]
        before[group.place + 1] = before[group.place] + 1 + (isOpen(group) ? within : 0)
      }
    }
    this.count = this.#before[0].at(-1) ?? 0
  }

  /** The row after the last stands for the record after the last. */
  at(row: number): ShownRow {
    const { levels } = this
    if (row >= this.count) return { record: levels[0].starts.at(-1) ?? 0 }
    for (let depth = 0, offset = row; ; depth++) {
      const before = this.#before[depth]
      const place = lastAtMost(before, offset)
      const [record, within] = [levels[depth].starts[place], offset - before[place]]
      if (within === 0) return { record, group: { depth, place } }
      if (depth === levels.length - 1) return { record: record + within - 1 }
      offset = this.#before[depth + 1][placeOf(levels[depth + 1], record)] + within - 1
    }
  }

  /** The groups around a record, the outermost first, each with its row. It ends at one that is closed. */
  pathTo(record: number): (GroupPlace & { row: number })[] {
    const path: (GroupPlace & { row: number })[] = []
    for (const [depth, level] of this.levels.entries()) {
      const [parent, place, before] = [path.at(-1), placeOf(level, record), this.#before[depth]]
      if (parent && !this.isOpen(parent)) break
      const first = parent ? placeOf(level, this.levels[depth - 1].starts[parent.place]) : 0
      path.push({ depth, place, row: (parent ? parent.row + 1 : 0) + before[place] - before[first] })
    }
    return path
  }

  /** Gives -1 for a record or a group that a closed group hides. */
  rowOf({ record, group }: ShownRow): number {
    const path = this.pathTo(record)
    const last = path.at(group?.depth ?? this.levels.length - 1)
    if (!last || group) return last?.row ?? -1
    return this.isOpen(last) ? last.row + 1 + record - this.levels[last.depth].starts[last.place] : -1
  }
}
