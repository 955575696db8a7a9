import { unreadable } from '../unreadable.ts'

/** `page` counts from 1. */
export function assertPage(page: number, pages: number, name: string): void {
  if (Number.isInteger(page) && page >= 1 && page <= pages) return
  throw unreadable(name, `it has ${pages === 1 ? '1 page' : `${pages} pages`}, so there is no page ${page}`)
}
