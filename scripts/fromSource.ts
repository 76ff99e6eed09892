import react from '@vitejs/plugin-react'
import type { UserConfig } from 'vite'
import { entries } from './paths.ts'
import { textImports } from './textImports.ts'

/** Vite settings for code in this checkout that imports `hightable` by name: the viewer, stories, tests and benchmarks. */
export function fromSource(): Required<Pick<UserConfig, 'plugins' | 'resolve'>> {
  const alias = Object.entries(entries).map(([name, replacement]) => ({
    find: new RegExp(name === 'index' ? '^hightable$' : `^hightable/${name}(\\.js)?$`),
    replacement,
  }))
  return { plugins: [textImports(), react()], resolve: { alias } }
}
