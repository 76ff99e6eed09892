import { copyFileSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'vite'
import { bundleSize, type BundleSize } from '../scripts/bundleSize.ts'
import { fromRoot } from '../scripts/paths.ts'

export interface Grid {
  title: string
  /** Its file in `pages/`. */
  page: string
  /** What a user has to import to get what that page shows. */
  imports?: string
  /** Steps to time at 1,000 columns, where the usual number would take too long. 0 leaves that case out. */
  wideSteps?: number
}

export const OURS: Grid = { title: 'HighTable', page: 'hightable.tsx', imports: 'export { default } from "hightable"' }
export const DATA_GRID: Grid = {
  title: 'react-data-grid 7 beta',
  page: 'react-data-grid.tsx',
  imports: 'export { DataGrid } from "react-data-grid"; import "react-data-grid/lib/styles.css"',
}
export const TANSTACK: Grid = { title: 'TanStack Virtual 3, bare divs', page: 'tanstack.tsx', imports: 'export { useVirtualizer } from "@tanstack/react-virtual"' }
/** No product, but the floor for a grid of DOM nodes. It does not scroll sideways. */
export const ROW_POOL: Grid = { title: 'A bare DOM row pool, no React', page: 'row-pool.ts', wideSteps: 0 }

/** The closest rivals run right after ours, while the machine is most likely as fast as it was. */
export const GRIDS: Grid[] = [
  OURS,
  TANSTACK,
  DATA_GRID,
  {
    title: 'Glide Data Grid 6 (canvas)',
    page: 'glide.tsx',
    imports: 'export { DataEditor } from "@glideapps/glide-data-grid"; import "@glideapps/glide-data-grid/dist/index.css"',
  },
  ROW_POOL,
  {
    title: 'AG Grid 36, infinite row model',
    page: 'ag-grid.tsx',
    imports: 'export { InfiniteRowModelModule, ModuleRegistry } from "ag-grid-community"; export { AgGridReact } from "ag-grid-react"',
  },
  {
    title: 'npm\'s hightable 0.26.4',
    page: 'npm-hightable.tsx',
    imports: 'export { default } from "npm-hightable"; import "npm-hightable/src/HighTable.css"',
    wideSteps: 3,
  },
]

/** Ours is measured as the rivals are: from the built package, installed in an app. */
export async function sizeOf(grid: Grid): Promise<BundleSize | undefined> {
  if (!grid.imports) return undefined
  if (grid !== OURS) return bundleSize(grid.imports, fromRoot('bench'))
  const app = mkdtempSync(join(tmpdir(), 'hightable-size-'))
  try {
    const installed = join(app, 'node_modules/hightable')
    await build({ root: fromRoot(), logLevel: 'error', build: { outDir: join(installed, 'dist') } })
    copyFileSync(fromRoot('package.json'), join(installed, 'package.json'))
    return await bundleSize(grid.imports, app)
  } finally {
    rmSync(app, { recursive: true, force: true })
  }
}
