import { expect, onTestFinished, test, vi } from 'vitest'
import { ProgressBar } from '../../src/cli/terminal.ts'
import { DEFAULT_SETTINGS } from '../../src/solve/settings.ts'

function drawn(isTTY) {
  const writes = []
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({
    isTTY,
    columns: 60,
    write: (text) => writes.push(text),
  })
  onTestFinished(() => vi.restoreAllMocks())
  const bar = new ProgressBar('a long\nname'.repeat(9), { ...DEFAULT_SETTINGS, gap: 1e-4 })
  bar.update({ iterations: 20, relativeGap: 1e-2 })
  bar.clear()
  return writes
}

test('the bar fills towards the gap, keeps to one line of a terminal, and is wiped', () => {
  const [line, wipe] = drawn(true)
  expect(wipe).toBe('\r\u001B[K')
  expect(line.slice(wipe.length)).toMatch(/^█{10}░{10} gap 1.0e-2, iteration 20 .{13}$/)
})

test('a pipe gets no bar', () => expect(drawn(false)).toEqual([]))
