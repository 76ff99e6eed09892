import { ROW_NUMBERS, type Place } from './cursor.js'

/**
 * A key, named as by `KeyboardEvent.key` but for `Space`, or a gesture such as `Click`. In a right-to-left table the
 * sideways arrows are mirrored already, so that `ArrowLeft` goes towards the start.
 */
export interface Input { name: string, altKey?: boolean, ctrlKey?: boolean, metaKey?: boolean, shiftKey?: boolean }

export type Zone = 'corner' | 'header' | 'rowNumber' | 'cell' | 'footer'

/** What an input is aimed at. `part` is `control` for one of the user's, or else the `data-part` of an element in the cell. */
export interface Target { place: Place, part?: string }

/** Ties inputs to a command, by its name. */
export interface Binding<Context> {
  /** Any of these, apart by spaces, such as `Mod+a Shift?+Enter`. `Mod` is Ctrl or Cmd, and `?` makes a modifier optional. `Any` is every input. */
  input: string
  command: string
  /** Default: anywhere. */
  on?: Zone[]
  /** `any`, or the name of one. Default: the cell itself. */
  part?: string
  when?: (context: Context) => boolean
  /** Leaves the input to later bindings too, and to the browser. */
  passes?: boolean
  /** Brings the cursor into view first. */
  showsCursor?: boolean
}

function zoneOf({ section, position }: Place): Zone {
  if (section === 'body') return position === ROW_NUMBERS ? 'rowNumber' : 'cell'
  return section === 'header' && position === ROW_NUMBERS ? 'corner' : section
}

function matches(pattern: string, { name, altKey = false, ctrlKey = false, metaKey = false, shiftKey = false }: Input): boolean {
  const parts = pattern.split('+')
  const fits = (modifier: string, isDown: boolean): boolean => parts.includes(`${modifier}?`) || parts.includes(modifier) === isDown
  const fitsMod = parts.includes('Ctrl') ? ctrlKey && !metaKey : fits('Mod', ctrlKey || metaKey)
  return (parts.at(-1) === name || parts.includes('Any')) && fitsMod && fits('Alt', altKey) && fits('Shift', shiftKey)
}

/** The bindings that an input sets off, in order: up to the first that does not pass it on. */
export function bindingsFor<Context>(keymap: Binding<Context>[], input: Input, { place, part }: Target, context: Context): Binding<Context>[] {
  const found: Binding<Context>[] = []
  for (const binding of keymap) {
    if (binding.part !== part && binding.part !== 'any' || binding.on?.includes(zoneOf(place)) === false) continue
    if (!binding.input.split(' ').some(pattern => matches(pattern, input)) || binding.when?.(context) === false) continue
    found.push(binding)
    if (!binding.passes) break
  }
  return found
}
