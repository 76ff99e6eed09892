// Builds the package into dist/.
import { defineConfig, type Plugin } from 'vite'
import { cliBuild } from './scripts/cliBuild.ts'
import { embedBuild } from './scripts/embedBuild.ts'
import { licenceNotices } from './scripts/licences.ts'
import { entries, fromRoot, isDependency } from './scripts/paths.ts'
import { minifiedCss, textImports } from './scripts/textImports.ts'
import { viewerBuild } from './scripts/viewerBuild.ts'

/**
 * Each module of the lower layers stays a file of its own. An app's bundler does not split a file, so what the table needs at once
 * would otherwise bring along what it needs only on demand.
 */
const ownChunk = (id: string): string | undefined => /src[\\/](?:values|columns|async|table)[\\/](?:\w+[\\/])?(\w+)\.ts$/.exec(id)?.[1]

const bundled = new Set<string>()

const extraFiles: Plugin = {
  name: 'hightable:extra-files',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'style.css', source: minifiedCss(fromRoot('src/style.css')) })
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.md', source: licenceNotices(bundled) })
  },
}

export default defineConfig({
  plugins: [textImports(bundled), embedBuild(bundled), cliBuild(bundled), viewerBuild(bundled), extraFiles],
  publicDir: false,
  // Whatever NODE_ENV the install that builds us runs under.
  oxc: { jsx: { runtime: 'automatic', development: false } },
  build: {
    target: 'es2022',
    minify: false,
    lib: { entry: entries, formats: ['es'] },
    rolldownOptions: {
      external: isDependency,
      preserveEntrySignatures: 'allow-extension',
      output: {
        // An app's bundler adds a hash of its own.
        chunkFileNames: 'chunks/[name].js',
        codeSplitting: { groups: [{ name: ownChunk }], includeDependenciesRecursively: false },
        banner: chunk => chunk.isEntry && ['index', 'workbench'].includes(chunk.name) ? '\'use client\';' : '',
      },
    },
  },
})
