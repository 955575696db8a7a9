import sharp from 'sharp'

export interface MemoryFile {
  name: string
  mimeType: string
  buffer: Buffer
}

/** A square PNG, from each pixel's red, green and blue bytes. */
export async function squarePng(
  name: string,
  side: number,
  colorAt: (x: number, y: number) => readonly number[],
): Promise<MemoryFile> {
  const pixels = Array.from({ length: side * side }, (_, pixel) =>
    colorAt(pixel % side, Math.floor(pixel / side)),
  )
  const raw = { width: side, height: side, channels: 3 } as const
  return {
    name,
    mimeType: 'image/png',
    buffer: await sharp(Buffer.from(pixels.flat()), { raw }).png().toBuffer(),
  }
}

/** Red on the left, and blue on the right. */
export function halvesPng(name: string, side: number): Promise<MemoryFile> {
  return squarePng(name, side, (x) => (x < side / 2 ? [200, 40, 40] : [40, 40, 200]))
}
