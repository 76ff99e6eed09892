/** As `aria-keyshortcuts` spells them. */
export const RUN_KEYS = 'Control+Enter Meta+Enter'

export function isRunKey({ key, ctrlKey, metaKey }: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey'>): boolean {
  return key === 'Enter' && (ctrlKey || metaKey)
}
