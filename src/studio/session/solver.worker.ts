import type { Image } from '../../document/image.ts'
import { Director } from './director.ts'
import type { Command, Report } from './protocol.ts'
import { startEngine } from './start-engine.ts'

let director: Director
let image: Image

function send(report: Report): void {
  const transfer = report.kind === 'pictures' ? [report.pictures.relaxed, report.pictures.labels] : []
  postMessage(report, { transfer })
}

addEventListener('message', ({ data: command }: MessageEvent<Command>) => {
  switch (command.kind) {
    case 'start':
      director = new Director(() => startEngine(command.backend), send)
      break
    case 'submit':
      image = command.image ?? image
      director.submit(command.revision, { ...command.edits, image })
      break
    case 'probe':
      void director
        .probe(command.pixel)
        .then((shares) => send({ kind: 'probe', ticket: command.ticket, shares }))
      break
    case 'pause':
    case 'resume':
    case 'step':
    case 'restart':
      director[command.kind]()
  }
})
