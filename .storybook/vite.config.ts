import { defineConfig } from 'vite'
import { fromSource } from '../scripts/fromSource.ts'

export default defineConfig(fromSource())
