import type { Comparison } from './report.ts'

const WIDTH = 860
const LINE = 17
const TOP = 58
/** Where the axis begins and ends, and the ratios there. */
const [LEFT, RIGHT] = [300, 810]
const [LEAST, MOST] = [1 / 16, 256]
const TICKS = [1 / 16, 1 / 4, 1, 4, 16, 64, 256]

const STYLE = `
  svg { background: #fff; font: 12px system-ui, sans-serif; fill: #1f2328 }
  .work { font-weight: 600 } .rule { stroke: #d1d9e0 } .win { fill: #0969da } .loss { fill: #bc4c00 } .mark { stroke: #1f2328; stroke-width: 2 }
  @media (prefers-color-scheme: dark) {
    svg { background: #0d1117; fill: #f0f6fc }
    .rule { stroke: #3d444d } .win { fill: #4493f8 } .loss { fill: #db6d28 } .mark { stroke: #f0f6fc }
  }`

function xOf(ratio: number): number {
  return Math.round(LEFT + (RIGHT - LEFT) * Math.log(Math.min(MOST, Math.max(LEAST, ratio)) / LEAST) / Math.log(MOST / LEAST))
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${x}" y="${y}"${attributes}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`
}

function bar({ rival, ours, theirs, atMost }: Comparison, y: number): string {
  const ratio = theirs / ours
  const [from, to] = [xOf(1), xOf(ratio)].sort((a, b) => a - b)
  const target = atMost === undefined ? undefined : xOf(1 / atMost)
  return [
    text(LEFT - 12, y, rival, ' text-anchor="end"'),
    `<rect class="${ratio < 1 ? 'loss' : 'win'}" x="${from}" y="${y - 10}" width="${Math.max(1, to - from)}" height="12"/>`,
    target === undefined ? '' : `<path class="mark" d="M${target} ${y - 12}v16"/>`,
    text(Math.max(to, target ?? 0) + 6, y, ratio.toFixed(ratio < 1 ? 2 : 1)),
  ].join('')
}

/** An SVG with a bar for each comparison, under a heading for its work. */
export function drawChart(comparisons: Comparison[]): string {
  const charted = comparisons.filter(({ charted }) => charted !== false)
  const lines: string[] = []
  let y = TOP
  for (const work of new Set(charted.map(({ work }) => work))) {
    lines.push(text(12, y += LINE + 6, work, ' class="work"'))
    for (const comparison of charted.filter(comparison => comparison.work === work)) lines.push(bar(comparison, y += LINE))
  }
  const axis = TICKS.map(tick => `<path class="rule" d="M${xOf(tick)} ${TOP}V${y + 6}"/>${
    text(xOf(tick), TOP - 6, tick < 1 ? `1/${1 / tick}` : String(tick), ' text-anchor="middle"')}`)
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + LINE}" viewBox="0 0 ${WIDTH} ${y + LINE}">`,
    `<style>${STYLE}</style>`,
    text(12, 22, 'The rival\'s cost divided by HighTable\'s. A bar to the right is a win, and an upright mark is our target.', ' class="work"'),
    ...axis,
    ...lines,
    '</svg>\n',
  ].join('\n')
}
