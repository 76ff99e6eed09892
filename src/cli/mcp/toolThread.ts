// The thread of one tool call. Any message asks it to stop.
import { parentPort, workerData } from 'node:worker_threads'
import { toError } from '../../async/errors.js'
import { restrictedAccess } from './restrictedAccess.js'
import { answer } from './toolAnswers.js'
import type { Job, Outcome } from './toolRunner.js'

const { call, restrictions, databaseUrl } = workerData as Job
const controller = new AbortController()
const report = (outcome: Outcome): void => parentPort?.postMessage(outcome)

parentPort?.once('message', () => { controller.abort() })
answer(call, { access: restrictedAccess(restrictions), signal: controller.signal, databaseUrl }).then(
  text => { report({ text }) },
  (error: unknown) => { report({ error: toError(error).message }) },
)
