import { readFileSync } from 'node:fs'

export const MANUAL = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8')

export function examplesIn(language: string): string[] {
  const blocks = [...MANUAL.matchAll(/^```(\w+)\n(.*?)^```$/gms)]
  return blocks.filter((block) => block[1] === language).map((block) => block[2])
}

/** What an example says that it prints. */
export function promisedOutput(example: string): string {
  return [...example.matchAll(/\/\/ → (.*\n)/g)].map((match) => match[1]).join('')
}
