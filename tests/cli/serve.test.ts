import { once } from 'node:events'
import { symlinkSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { serveStudio } from '../../src/cli/serve.ts'
import { sandbox } from './sandbox.ts'

async function served(port) {
  const box = sandbox()
  for (const name of ['studio/index.html', 'studio/a b.js', 'studio/assets/k.wasm', 'studio-notes.txt'])
    box.write(name, name)
  symlinkSync(box.path('studio-notes.txt'), box.path('studio/link.txt'))
  const studio = await serveStudio(box.path('studio'), port)
  onTestFinished(() => studio.close())
  return studio.url
}

test('serves files with their types, isolated from other origins', async () => {
  const url = await served(0)
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/)
  const page = await fetch(`${url}?backend=cpu`)
  expect(await page.text()).toBe('studio/index.html')
  expect(Object.fromEntries(page.headers)).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  })
  expect((await fetch(`${url}a%20b.js`)).headers.get('content-type')).toMatch('text/javascript')
  expect((await fetch(`${url}assets/k.wasm`)).headers.get('content-type')).toBe('application/wasm')
})

test("serves nothing but the studio's files", async () => {
  const url = await served(0)
  for (const path of ['..%2fstudio-notes.txt', 'link.txt', 'assets', 'assets/', 'gone.js', '%', '%00']) {
    expect([path, (await fetch(url + path)).status]).toEqual([path, 404])
  }
  expect((await fetch(url, { method: 'POST' })).status).toBe(405)
})

test('takes a free port when the default is busy, but never in place of a chosen one', async () => {
  const [first, second] = [await served(), await served()]
  expect(second).not.toBe(first)
  await expect(served(Number(new URL(second).port))).rejects.toThrow(/port \d+: it is in use/)
})

test('says when the studio is not built', () =>
  expect(serveStudio(sandbox().path('studio'))).rejects.toThrow(/npm run build/))

test('the command prints the URL of the built studio, and ends on Ctrl-C', async () => {
  const { child, finished } = sandbox().start('--port 0')
  const [line] = await Promise.race([once(child.stdout, 'data'), finished.then(({ stderr }) => [stderr])])
  expect(line).toMatch(/http:\S+/)
  expect(await (await fetch(/http:\S+/.exec(line)[0])).text()).toMatch(/<title>.*Partita/)
  child.kill('SIGINT')
  expect((await finished).status).toBe(0)
})
