import type { BundleSize } from '../scripts/bundleSize.ts'
import { DATA_GRID, GRIDS, OURS, ROW_POOL, sizeOf, TANSTACK, type Grid } from './grids.ts'
import type { Shape } from './pages/cells.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { scrollCost, STEP_PIXELS, type ScrollCase, type ScrollCost } from './scrollCost.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

const BASE: Shape = { numRows: 1_000_000, numColumns: 20 }
const WIDE: Shape = { ...BASE, numColumns: 1000 }
const LONG: Shape = { ...BASE, numRows: 1e9 }
/** The most that those two may cost, as a multiple of the base case. */
const MAX_GROWTH = 1.2
const MAX_KILOBYTES = 28

const CASES: (ScrollCase & { grid: Grid })[] = GRIDS.flatMap(grid => [
  { grid, title: grid.title, shape: BASE, hasJumps: true },
  ...grid.wideSteps === 0 ? [] : [{ grid, title: `${grid.title}, wide`, shape: WIDE, steps: grid.wideSteps, hasJumps: grid === OURS }],
  ...grid === OURS ? [{ grid, title: `${grid.title}, long`, shape: LONG, hasJumps: true }] : [],
])

/** NaN where a grid has no such figure. */
interface Figures extends ScrollCost { wideStep: number, kilobytes: number }

const WORK: Record<keyof Figures, string> = {
  step: `Scroll ${STEP_PIXELS} px`,
  jump: 'Jump',
  wideStep: `Scroll ${STEP_PIXELS} px at 1,000 columns`,
  mount: 'Mount',
  kilobytes: 'Gzipped size',
}

function target(measure: keyof Figures, rival: Grid): number | undefined {
  if (measure === 'mount') return rival === ROW_POOL ? undefined : 1
  if (rival === TANSTACK) return measure === 'step' || measure === 'jump' ? 1 : undefined
  return rival === DATA_GRID && measure === 'step' ? 0.5 : undefined
}

function cell(value: number, digits = 1): string {
  return Number.isNaN(value) ? '' : value.toFixed(digits)
}

async function benchScrolling(bench: Bench): Promise<Comparison[]> {
  const results = await interleave(CASES.map((_, index) => String(index)), bench.runs, index => {
    const scrollCase = CASES[Number(index)]
    return onFreshPage(bench, scrollCase.grid.page.replace(/\.tsx?$/, ''), 'driver', page => scrollCost(page, scrollCase))
  })
  const sizes = new Map<Grid, BundleSize | undefined>()
  for (const grid of GRIDS) sizes.set(grid, await sizeOf(grid))

  function costOf(grid: Grid, shape: Shape): ScrollCost {
    const runs = results.find((_, index) => CASES[index].grid === grid && CASES[index].shape === shape) ?? []
    const middle = (key: keyof ScrollCost): number => median(runs.map(run => run[key]))
    return { mount: middle('mount'), step: middle('step'), jump: middle('jump') }
  }

  const figuresOf = (grid: Grid): Figures => ({ ...costOf(grid, BASE), wideStep: costOf(grid, WIDE).step, kilobytes: (sizes.get(grid)?.first ?? NaN) / 1000 })
  const ours = figuresOf(OURS)
  const larger = Object.entries({ '1,000 columns': costOf(OURS, WIDE), '1e9 rows': costOf(OURS, LONG) })

  printTable('Scrolling 1,000,000 rows x 20 columns: ms of main-thread CPU, and for the mount ms by the clock', [
    ['Grid', 'Step', 'x ours', 'Jump', 'x ours', 'Step at 1,000 columns', 'Mount', 'Gzipped kB', 'kB on demand'],
    ...GRIDS.map(grid => {
      const { step, jump, wideStep, mount, kilobytes } = figuresOf(grid)
      const onDemand = (sizes.get(grid)?.onDemand ?? NaN) / 1000
      const costs = [step, step / ours.step, jump, jump / ours.jump, wideStep].map(value => cell(value))
      return [grid.title, ...costs, cell(mount, 0), cell(kilobytes), cell(onDemand)]
    }),
  ])
  printTable('HighTable on larger tables', [
    ['Table', 'Step', 'x base', 'Jump', 'x base', 'Mount'],
    ...larger.map(([title, { step, jump, mount }]) => [title, cell(step), cell(step / ours.step, 2), cell(jump), cell(jump / ours.jump, 2), cell(mount, 0)]),
  ])

  const againstRivals = (Object.keys(WORK) as (keyof Figures)[]).flatMap(measure => GRIDS.filter(grid => grid !== OURS).map((grid): Comparison => (
    { work: WORK[measure], rival: grid.title, ours: ours[measure], theirs: figuresOf(grid)[measure], atMost: target(measure, grid) }
  )))
  const againstBase = larger.flatMap(([title, cost]) => (['step', 'jump'] as const).map((measure): Comparison => (
    { work: `${WORK[measure]} at ${title}`, rival: 'HighTable at 1,000,000 x 20', ours: cost[measure], theirs: ours[measure], atMost: MAX_GROWTH, charted: false }
  )))
  return [
    ...againstRivals.filter(({ theirs }) => !Number.isNaN(theirs)),
    ...againstBase,
    { work: WORK.kilobytes, rival: `${MAX_KILOBYTES} kB`, ours: ours.kilobytes, theirs: MAX_KILOBYTES, atMost: 1, charted: false },
  ]
}

export const scrolling: Suite = { pages: GRIDS.map(({ page }) => page), run: benchScrolling }
