import { expect, it } from 'vitest'
import { EMPTY_LAYOUT } from '../../src/grid/columnLayout.js'
import { GridModel } from '../../src/grid/gridModel.js'
import { tableSource } from '../../src/grid/tableSource.js'
import { computedFrame } from '../support/frames.ts'

it('moves the cursor and brings it into view in one refresh', () => {
  const model = new GridModel(tableSource(computedFrame(1000)), { rowHeight: 20, selection: {}, layout: EMPTY_LAYOUT, recyclesRows: true })
  const seen = []
  model.subscribe(() => seen.push([model.view.active?.value, model.visible.rowEnd]))
  model.goTo({ row: 500, position: 1 })
  expect(seen).toEqual([['r500 c1', 501]])
})
