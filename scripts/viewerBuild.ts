import { build, type Plugin, type Rolldown } from 'vite'
import { fromRoot } from './paths.ts'

/** The files of `viewer/`, which `hightable view` serves: the viewer without DuckDB and the sample. `bundled` collects what went into them. */
export async function viewerAssets(bundled = new Set<string>()): Promise<{ fileName: string, source: string | Uint8Array }[]> {
  const { output } = await build({
    configFile: fromRoot('demo/vite.config.ts'),
    logLevel: 'warn',
    publicDir: false,
    resolve: { alias: [{ find: /^\.\/duckdb\.js$/, replacement: fromRoot('demo/sql/withoutDuckdb.ts') }] },
    // Whatever NODE_ENV the install that builds us runs under.
    define: { 'process.env.NODE_ENV': '"production"' },
    oxc: { jsx: { runtime: 'automatic', development: false } },
    build: { write: false },
  }) as Rolldown.RolldownOutput
  for (const file of output.flatMap(file => file.type === 'chunk' ? file.moduleIds : [])) if (!file.startsWith('\0')) bundled.add(file)
  return output.map(file => ({ fileName: `viewer/${file.fileName}`, source: file.type === 'chunk' ? file.code : file.source }))
}

/** Adds those files to the package's build. */
export function viewerBuild(bundled: Set<string>): Plugin {
  return {
    name: 'hightable:viewer',
    async buildStart() {
      for (const asset of await viewerAssets(bundled)) this.emitFile({ type: 'asset', ...asset })
    },
  }
}
