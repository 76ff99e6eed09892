import type { SelectedKeys } from '../../react/props.js'
import { shown } from '../../table/checkFrame.js'
import type { Filter, Key } from '../../table/contract.js'
import { recordKey } from '../../values/recordKey.js'
import { sameValue } from '../../values/sameValue.js'

/** A record to select or not. `key` is as its frame gives it, and `matches` is whether it passes `matching`. */
export interface KeyedRecord { key: Key, matches: boolean }

function byId(keys: unknown, name: string): Map<Key, Key> {
  if (!Array.isArray(keys)) throw new TypeError(`The ${name} of selectedKeys has to be an array, not ${shown(keys)}.`)
  return new Map((keys as Key[]).map(key => [recordKey(key), key]))
}

/** `SelectedKeys`, for looking records up by their ids. */
export class KeySet {
  readonly keys: ReadonlyMap<Key, Key>
  readonly except: ReadonlyMap<Key, Key>
  readonly matching: Filter | 'all' | undefined

  constructor({ keys, matching, except = [] }: SelectedKeys) {
    this.keys = byId(keys, 'keys')
    this.except = byId(except, 'except')
    this.matching = matching
  }

  get isEmpty(): boolean {
    return this.keys.size === 0 && !this.matching
  }

  /** Whether every row that passes this filter passes `matching`. */
  covers(filter: Filter | undefined): boolean {
    return this.matching === 'all' || filter !== undefined && sameValue(filter, this.matching)
  }

  has(id: Key, matches: boolean): boolean {
    return this.keys.has(id) || matches && !this.except.has(id)
  }

  with(records: KeyedRecord[], areSelected: boolean): SelectedKeys {
    const [keys, except] = [new Map(this.keys), new Map(this.except)]
    for (const { key, matches } of records) {
      const id = recordKey(key)
      if (areSelected) except.delete(id)
      else keys.delete(id)
      if (areSelected !== matches) (areSelected ? keys : except).set(id, key)
    }
    return this.#plain(keys, except)
  }

  /** As if these records had never been. */
  without(ids: Key[]): SelectedKeys {
    const gone = new Set(ids)
    const [keys, except] = [this.keys, this.except].map(map => new Map([...map].filter(([id]) => !gone.has(id))))
    return this.#plain(keys, except)
  }

  #plain(keys: Map<Key, Key>, except: Map<Key, Key>): SelectedKeys {
    const { matching } = this
    return { keys: [...keys.values()], ...matching && { matching }, ...matching && except.size > 0 && { except: [...except.values()] } }
  }
}
