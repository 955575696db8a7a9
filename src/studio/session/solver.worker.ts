import { Director } from './director.ts'
import type { Bulk, Command, Report } from './protocol.ts'
import { startEngine } from './start-engine.ts'

let director: Director
let bulk: Bulk

function bitmapsIn(report: Report): ImageBitmap[] {
  if (report.kind === 'pictures') return [report.pictures.relaxed, report.pictures.labels]
  return report.kind === 'unsure' && report.picture ? [report.picture] : []
}

function send(report: Report): void {
  postMessage(report, { transfer: bitmapsIn(report) })
}

addEventListener('message', ({ data: command }: MessageEvent<Command>) => {
  switch (command.kind) {
    case 'start':
      director = new Director(() => startEngine(command.backend), send)
      break
    case 'submit':
      bulk = { ...bulk, ...command.bulk }
      director.submit(command.revision, { ...command.edits, ...bulk })
      break
    case 'probe':
      void director
        .probe(command.pixel)
        .then((shares) => send({ kind: 'probe', ticket: command.ticket, shares }))
      break
    case 'unsure':
      void director.unsure().then((picture) => send({ kind: 'unsure', ticket: command.ticket, picture }))
      break
    case 'pause':
    case 'resume':
    case 'step':
    case 'restart':
      director[command.kind]()
  }
})
