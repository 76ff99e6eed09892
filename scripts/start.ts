// Serves the viewer: a production build, or with --dev, the source with hot reloading. With --build it only writes demo/dist.
import { build, createServer, preview, type InlineConfig } from 'vite'
import { fromRoot } from './paths.ts'
import { ensureSample } from './sample.ts'

const DEFAULT_PORT = 5173

async function start(): Promise<void> {
  const { PORT } = process.env
  if (PORT && !(/^\d+$/.test(PORT) && Number(PORT) <= 65_535)) throw new Error(`PORT has to be a number from 0 to 65535, not "${PORT}".`)
  await ensureSample()
  // A port that was asked for is used or refused. The default moves on to the next free one.
  const listen = { host: '127.0.0.1', port: PORT ? Number(PORT) : DEFAULT_PORT, strictPort: Boolean(PORT) }
  const config: InlineConfig = { configFile: fromRoot('demo/vite.config.ts'), logLevel: 'warn', server: listen, preview: listen }
  if (process.argv.includes('--build')) {
    await build({ ...config, logLevel: 'info' })
    return
  }
  const server = process.argv.includes('--dev')
    ? await (await createServer(config)).listen()
    : await build(config).then(() => preview(config))
  const { port } = server.httpServer?.address() as { port: number }
  console.log(`\nHighTable is at http://localhost:${port}/?url=sample.parquet\n`)
}

await start().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error)
  process.exit(1)
})
