/** The cells of a CSV file whose text has no commas or line breaks, still quoted as they were written. */
export function csvRows(bytes: Buffer): string[][] {
  return new TextDecoder()
    .decode(bytes)
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(','))
}
