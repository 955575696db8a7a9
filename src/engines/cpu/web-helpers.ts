// Chromium can leak a worker, with its memory, when it is terminated while it has workers of its own.
// So the page starts and ends the helpers of our workers, and each talks to its solver over a port.
import { SERVE, type Helper } from './helper.ts'

type End = () => void

/** With a port it asks the page for a helper, and without one for that helper's end. */
interface HelperRequest {
  readonly helperId: number
}

const SCRIPT = `onmessage = ({ ports: [port] }) => {
  port.onmessage = (event) => (${SERVE})(event.data)
  port.postMessage('ready')
}`

function startHere(port: MessagePort): End {
  const url = URL.createObjectURL(new Blob([SCRIPT], { type: 'text/javascript' }))
  const worker = new Worker(url)
  worker.addEventListener('error', (event) => event.preventDefault())
  worker.postMessage(null, [port])
  return () => {
    worker.terminate()
    URL.revokeObjectURL(url)
  }
}

let lastHelperId = 0

function startInPage(port: MessagePort): End {
  const request: HelperRequest = { helperId: ++lastHelperId }
  postMessage(request, { transfer: [port] })
  return () => postMessage(request, { transfer: [] })
}

let startThread = startHere

/** For a worker that its page has passed through `hostingHelpers`. */
export function leaveHelpersToPage(): void {
  startThread = startInPage
}

/** Serves a new worker's requests for helpers, unseen by later listeners. Its `terminate` ends them too. */
export function hostingHelpers(worker: Worker): Worker {
  const helpers = new Map<number, End>()
  function serve(event: MessageEvent<Partial<HelperRequest>>): void {
    const { helperId } = event.data
    if (helperId === undefined) return
    event.stopImmediatePropagation()
    helpers.get(helperId)?.()
    helpers.delete(helperId)
    if (event.ports.length > 0) helpers.set(helperId, startHere(event.ports[0]))
  }
  worker.addEventListener('message', serve)
  const terminateAlone = worker.terminate.bind(worker)
  worker.terminate = (): void => {
    terminateAlone()
    for (const end of helpers.values()) end()
    helpers.clear()
  }
  return worker
}

export function bootWebHelper(): Helper {
  const { port1: port, port2: farPort } = new MessageChannel()
  // WebKit loses shared memory that is posted to a port in transit.
  const ready = new Promise((resolve) => port.addEventListener('message', resolve))
  port.start()
  const endThread = startThread(farPort)
  return {
    join: (start): void => void ready.then(() => port.postMessage(start, [])),
    end(): void {
      port.close()
      endThread()
    },
  }
}
