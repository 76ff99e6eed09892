import { defineConfig } from 'vite'
import { fromSource } from '../scripts/fromSource.ts'
import { fromRoot } from '../scripts/paths.ts'

export default defineConfig({
  ...fromSource(),
  root: fromRoot('demo'),
  base: './',
  // A missing file has to be a 404, not the viewer's own page.
  appType: 'mpa',
  // For older browsers, light-dark() would be rewritten to follow the system and not the theme that was chosen.
  build: { cssTarget: ['chrome123', 'firefox120', 'safari17.5'] },
})
