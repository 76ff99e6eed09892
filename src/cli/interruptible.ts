const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Lets `work` tidy up after Ctrl+C or the like, and then dies of that signal, which is how a shell knows to stop its script too. */
export async function interruptible(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController()
  const onSignal = (name: NodeJS.Signals): void => {
    // The listeners go, so that a second signal ends the process at once.
    unlisten()
    controller.abort(name)
  }
  function unlisten(): void {
    for (const name of SIGNALS) process.off(name, onSignal)
  }
  for (const name of SIGNALS) process.on(name, onSignal)
  try {
    await work(controller.signal)
  } finally {
    unlisten()
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason as NodeJS.Signals)
  }
}
