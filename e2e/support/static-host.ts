import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

export type Files = Map<string, Buffer>

const BUILD = process.env.E2E_STUDIO ?? fileURLToPath(new URL('../../dist/studio', import.meta.url))
const FOLDER = '/lab/tools/partita/'
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }

export function builtFiles(): Files {
  const names = readdirSync(BUILD, { recursive: true, encoding: 'utf8' })
  return new Map(
    names
      .filter((name) => statSync(join(BUILD, name)).isFile())
      .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(BUILD, name))]),
  )
}

/** The same studio as a later release would ship it: every hashed name differs, and so does the page. */
export function nextRelease(files: Files): Files {
  const hashed = [...files.keys()].filter((name) => name.startsWith('assets/')).map((name) => name.slice(7))
  const rename = (text: string) => hashed.reduce((all, name) => all.replaceAll(name, `next-${name}`), text)
  const rewrite = (bytes: Buffer) =>
    Buffer.from(rename(bytes.toString()).replaceAll(/(revision\W+)([0-9a-f]{32})/g, '$1next$2'))
  return new Map(
    [...files].map(([name, bytes]) => [rename(name), /\.(js|html)$/.test(name) ? rewrite(bytes) : bytes]),
  )
}

/** Serves the build under a sub-path on loopback, with no header but the type. */
export async function startHost() {
  const server = createServer((request, response) => {
    const path = request.url!.split('?')[0]
    const name = path.slice(FOLDER.length) || 'index.html'
    const bytes = path.startsWith(FOLDER) ? host.files.get(name) : undefined
    if (!bytes) {
      host.missed.push(path)
      response.writeHead(404).end()
      return
    }
    host.served.add(name)
    response.writeHead(200, { 'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream' }).end(bytes)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const host = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`,
    files: builtFiles(),
    served: new Set<string>(),
    missed: [] as string[],
    stop() {
      server.close()
      server.closeAllConnections()
    },
  }
  return host
}

export type Host = Awaited<ReturnType<typeof startHost>>
