/** Index of the last item that is at most `value`, in ascending `items`; 0 if there is none. */
export function lastAtMost(items: ArrayLike<number>, value: number): number {
  let low = 0
  let high = items.length - 1
  while (low < high) {
    const middle = low + high + 1 >>> 1
    if (items[middle] <= value) low = middle
    else high = middle - 1
  }
  return low
}
