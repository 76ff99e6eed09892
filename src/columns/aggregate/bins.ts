// Bins of one width, with an edge at 0. A width counts as its shortest text, so 0.3 lies in the bin 0.3 of the width 0.1.
import type { ColumnType } from '../../values/columnType.js'
import { DECIMAL_SYNTAX, decimalText } from '../../values/decimal.js'
import { scaledOf } from '../../values/order.js'

/** Beyond this many widths from 0, doubles are too coarse for bins, and each is a bin of its own. */
export const MAX_BIN = 2 ** 50

export class Bins {
  /** The width is `digits` / 10^`scale`. */
  readonly digits: bigint
  readonly scale: number
  /** That of the lower edges. */
  readonly type: ColumnType | undefined
  /** The values are integers or decimals, and so are the edges. */
  readonly isExact: boolean
  private readonly isSingle: boolean
  private readonly numerator: number
  private readonly divisor: number

  constructor(readonly width: number, source: ColumnType | undefined) {
    const { digits, exponent } = scaledOf(String(width))
    this.digits = digits * 10n ** BigInt(Math.max(0, exponent))
    this.scale = Math.max(0, -exponent)
    this.numerator = Number(this.digits)
    this.divisor = Number(`1e${this.scale}`)
    this.isExact = source?.kind === 'integer' || source?.kind === 'decimal'
    this.isSingle = source?.kind === 'float' && (source.bits ?? 64) < 64
    if (source?.kind === 'float') this.type = { kind: 'float', bits: 64 }
    else if (source?.kind === 'integer' && this.scale === 0) this.type = (source.bits ?? 0) >= 64 ? { ...source, bits: 128 } : { kind: 'integer', signed: true }
    else if (this.isExact) this.type = { kind: 'decimal', scale: this.scale }
  }

  /** The lower edge of the bin that a double lies in. */
  edgeBelow(value: number): number {
    let bin = Math.floor(value / this.width)
    if (!(Math.abs(bin) < MAX_BIN)) return value
    if (value < this.edge(bin)) bin--
    else if (value >= this.edge(bin + 1)) bin++
    // The 32-bit float that shows as 0.7 is a little less.
    if (this.isSingle && Math.fround(this.edge(bin + 1)) === value && Math.fround(this.edge(bin)) !== value) bin++
    return this.edge(bin) + 0
  }

  /** The same for a double that stands for an integer or a decimal. NaN where a double cannot tell. */
  exactEdgeBelow(value: number): number {
    return (Math.abs(value) + this.width) * this.divisor < 1e15 && this.scale <= 22 ? this.edgeBelow(value) : NaN
  }

  /** The lower edge for any number: a double where that is exact, and otherwise its digits. Nothing for what is no number. */
  edgeOf(value: unknown): number | string | undefined {
    if (typeof value === 'number' && !this.isExact) return this.edgeBelow(value)
    if (typeof value !== 'number' && typeof value !== 'bigint' && (typeof value !== 'string' || !this.type)) return undefined
    const text = String(value)
    if (!DECIMAL_SYNTAX.test(text)) return /^(NaN|-?Infinity)$/.test(text) ? Number(text) : undefined
    if (this.type?.kind === 'float') return this.edgeBelow(Number(text))
    const quick = text.length <= 15 ? this.exactEdgeBelow(Number(text)) : NaN
    return Number.isNaN(quick) ? decimalText(this.unscaledEdge(text), this.scale) : quick
  }

  /** An edge as a value of `type`. */
  label(edge: number | string): unknown {
    const { type } = this
    if (typeof edge === 'number' && !(this.isExact && Number.isFinite(edge))) return type?.kind === 'decimal' ? String(edge) : edge
    const unscaled = this.unscaledEdge(String(edge))
    const text = decimalText(unscaled, this.scale)
    if (type?.kind === 'decimal') return text
    return this.scale === 0 && (type?.bits !== undefined || !Number.isSafeInteger(Number(text))) ? unscaled : Number(text)
  }

  /** The values from which and up to which the bin with this label reaches. They are the same where it holds one value. */
  bounds(label: unknown): [unknown, unknown] {
    if (this.isExact && DECIMAL_SYNTAX.test(String(label))) return [label, decimalText(this.unscaledEdge(String(label)) + this.digits, this.scale)]
    if (typeof label === 'bigint') return [label, label + this.digits]
    const bin = Math.round(Number(label) / this.width)
    if (!(Math.abs(bin) < MAX_BIN)) return [label, label]
    return this.isSingle ? [Math.fround(this.edge(bin)), Math.fround(this.edge(bin + 1))] : [this.edge(bin), this.edge(bin + 1)]
  }

  /** The lower edge of the bin that is this many from 0. */
  edge(bin: number): number {
    return bin * this.numerator / this.divisor
  }

  private unscaledEdge(text: string): bigint {
    const { digits, exponent } = scaledOf(text)
    const shift = exponent + this.scale
    const dividend = digits * 10n ** BigInt(Math.max(0, shift))
    const divisor = this.digits * 10n ** BigInt(Math.max(0, -shift))
    return (dividend / divisor - (dividend % divisor < 0n ? 1n : 0n)) * this.digits
  }
}
