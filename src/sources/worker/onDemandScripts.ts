import type { OnDemand } from '../onDemand.js'

export const onDemandScripts: Record<keyof OnDemand, () => Promise<{ default: string }>> = {
  brotli: () => import('../codecs/brotli.ts?script'),
  gzip: () => import('../codecs/gzip.ts?script'),
  lz4: () => import('../codecs/lz4.ts?script'),
  zstdJs: () => import('../codecs/zstdJs.ts?script'),
  zstdWasm: () => import('../codecs/zstdWasm.ts?script'),
}
