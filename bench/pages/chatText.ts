// The texts of the wrapped table. Each names its row, and takes from one to about five lines.

export const WRAPPED_ROWS = 1_000_000
export const WRAPPED_COLUMNS = ['prompt', 'answer']
export const WRAPPED_WIDTH = 400

const WORDS = 'the quick brown fox jumps over a lazy dog while seven wizards quietly box up their jugs of liquid for the long journey home'.split(' ')

export function chatText(row: number, column: string): string {
  const noise = Math.imul(row + 1, column === 'prompt' ? 2_654_435_761 : 2_246_822_519) >>> 8
  return `r${row} ${Array.from({ length: 3 + noise % 45 }, (_, index) => WORDS[(noise + index * 7) % WORDS.length]).join(' ')}`
}
