import type { NumberArray } from '../batch.js'

export const DEFAULT_MEMORY_BYTES = 512 * 2 ** 20

export class MemoryLimitError extends RangeError {}

/** Hands out the kernel's arrays, so that what it counts is what is held. */
export class Budget {
  used = 0

  constructor(private readonly limit: number) {}

  spend(bytes: number): void {
    this.used += bytes
    if (this.used > this.limit) this.refuse()
  }

  refuse(): never {
    const limit = this.limit < 2 ** 20 ? `${this.limit} bytes` : `${Math.round(this.limit / 2 ** 20)} MiB`
    throw new MemoryLimitError(`These groups need more than the limit of ${limit} of memory. Filter first, make fewer groups, or raise maxMemoryBytes.`)
  }

  make<Numbers extends NumberArray>(Kind: { new (length: number): Numbers, BYTES_PER_ELEMENT: number }, length: number): Numbers {
    this.spend(length * Kind.BYTES_PER_ELEMENT)
    return new Kind(length)
  }

  free(array: NumberArray): void {
    this.used -= array.byteLength
  }

  /** `array` if it has room for `length`, and otherwise a longer copy. */
  grown<Numbers extends NumberArray>(array: Numbers, length: number): Numbers {
    if (length <= array.length) return array
    const longer = this.make(array.constructor as Uint8ArrayConstructor, Math.max(length, Math.ceil(array.length * 1.5), 16))
    longer.set(array as Uint8Array)
    this.free(array)
    return longer as Numbers
  }
}
