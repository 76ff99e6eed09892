import HighTable from 'hightable'
import { renderToString } from 'react-dom/server'
import { expect, it } from 'vitest'
import { headings } from '../../../src/features/headings/headings.tsx'
import { imageType } from '../../../src/features/richCells/imageType.ts'
import { richCells } from '../../../src/features/richCells/richCells.tsx'
import { computedFrame } from '../../support/frames.ts'

it('renders on a server', () => {
  const columns = [{ name: 'c0', wrap: true, group: 'A' }, { name: 'c1' }]
  expect(renderToString(<HighTable data={computedFrame(9)} rowHeight="auto" columns={columns} renderDetail={() => 'panel'} />)).toContain('r0 c1')
})

it('refuses settings that mean nothing, by the name of their column', () => {
  for (const wrap of [-1, 0.5, 'yes']) expect(() => richCells.settings({ name: 'a', wrap })).toThrow(/wrap of column "a"/)
  expect(() => richCells.settings({ name: 'a', display: 'video' })).toThrow(/display of column "a"/)
  for (const group of [7, [7], Array(9).fill('x')]) expect(() => headings.settings({ name: 'a', group })).toThrow(/group of column "a"/)
})

it('tells AVIF by any of its brands, and takes no other file of that family', () => {
  const typeOf = text => imageType(Uint8Array.from(text, letter => letter.charCodeAt(0)))
  const heads = ['ftypavif\0\0\0\0mif1', 'ftypavis\0\0\0\0msf1', 'ftypmif1\0\0\0\0avifmiaf', 'ftypmif1\0\0\0\0miafavif', 'ftypheic\0\0\0\0mif1heic']
  expect(heads.map(head => typeOf(`\0\0\0\x18${head}`))).toEqual([...Array(4).fill('image/avif'), undefined])
  expect(['', 'RIFF\0\0\0\0WAVE', '<html><svg>'].map(typeOf)).toEqual([undefined, undefined, undefined])
})
