// Made-up chats with pictures, and the lines of orders.
import { arrayDataFrame, type DataFrame, type ReadableFrame } from 'hightable'
import { orderAt } from './frames.js'

const PROMPTS = [
  'What is in this picture?',
  'Describe the colours for someone who cannot see them. Keep it short, and say which one takes the most room.',
  'I want to paint a wall like this.\nWhich paints do I need?\nHow many coats?',
  'ما هي الألوان في هذه الصورة؟',
  'Give it a title.',
]
const SENTENCES = [
  'A pale sun stands over a low hill.',
  'The sky runs from a deep shade at the top to a lighter one near the ground, with no clouds in it.',
  'The hill is the darkest part, and takes about a third of the picture.',
  'Two coats should do on a white wall; on a dark one, begin with a primer.',
  'Nothing in it tells the place or the season.',
]

function landscape(hue: number): Promise<Uint8Array> {
  const canvas = new OffscreenCanvas(hue % 3 === 0 ? 240 : 480, 320)
  const context = canvas.getContext('2d')
  if (!context) throw new Error('This browser has no canvas.')
  const sky = context.createLinearGradient(0, 0, 0, 320)
  sky.addColorStop(0, `hsl(${hue} 70% 40%)`)
  sky.addColorStop(1, `hsl(${hue + 50} 80% 80%)`)
  context.fillStyle = sky
  context.fillRect(0, 0, 480, 320)
  for (const [x, y, radius, colour] of [[60 + hue / 3, 110, 40, '#fff6d5'], [200, 620, 400, `hsl(${hue} 40% 22%)`]] as const) {
    context.beginPath()
    context.arc(x, y, radius, 0, 2 * Math.PI)
    context.fillStyle = colour
    context.fill()
  }
  return canvas.convertToBlob().then(async blob => new Uint8Array(await blob.arrayBuffer()))
}

/** A billion rows, each worked out when it is read. */
export async function chats(): Promise<ReadableFrame> {
  const pictures = await Promise.all(Array.from({ length: 13 }, (_, index) => landscape(index * 28)))
  const broken = pictures[0].slice(0, 20)
  const cells: Record<string, (row: number) => unknown> = {
    image: row => row % 7 === 2 ? null : { bytes: row % 17 === 5 ? broken : pictures[row % pictures.length] },
    prompt: row => PROMPTS[row % PROMPTS.length],
    answer: row => Array.from({ length: 1 + row * 7 % 11 }, (_, index) => SENTENCES[(row + index) % SENTENCES.length]).join(' '),
    tokens: row => 40 + row * 37 % 900,
    source: row => `https://example.com/chats/${row}`,
  }
  return {
    header: Object.keys(cells),
    numRows: 1e9,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => ({ value: cells[column](row) }),
  }
}

export function linesOf(rowNumber: number): DataFrame {
  return arrayDataFrame(Array.from({ length: 1 + rowNumber * 3 % 5 }, (_, index) => {
    const { product, quantity, price } = orderAt(rowNumber * 5 + index)
    return { product, quantity, price }
  }))
}
