/** Tidies up at Ctrl+C and the like, and then lets the signal end the process. A second one ends it at once. */
export function onStop(tidy: () => Promise<void> | void): void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
  function stop(signal: NodeJS.Signals): void {
    for (const name of signals) process.off(name, stop)
    void Promise.resolve().then(tidy).finally(() => process.kill(process.pid, signal))
  }
  for (const name of signals) process.on(name, stop)
}
