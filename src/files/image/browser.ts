import type { Raster } from './raster.ts'

/** Read back in tiles, because a browser's largest canvas is much smaller than its largest image. */
const TILE = 2048

type TileReader = (left: number, top: number, width: number, height: number) => Uint8Array | Uint8ClampedArray

function canvasReader(bitmap: ImageBitmap): TileReader {
  const canvas = new OffscreenCanvas(Math.min(bitmap.width, TILE), Math.min(bitmap.height, TILE))
  const context = canvas.getContext('2d', { willReadFrequently: true })
  if (!context) throw new Error('the browser gave no canvas')
  context.globalCompositeOperation = 'copy'
  return (left, top, width, height) => {
    context.drawImage(bitmap, -left, -top)
    return context.getImageData(0, 0, width, height).data
  }
}

function textureReader(bitmap: ImageBitmap, gl: WebGL2RenderingContext): TileReader {
  const texture = gl.createTexture()
  gl.bindTexture(gl.TEXTURE_2D, texture)
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer())
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0)
  return (left, top, width, height) => {
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, left)
    gl.pixelStorei(gl.UNPACK_SKIP_ROWS, top)
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, bitmap)
    const tile = new Uint8Array(4 * width * height)
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, tile)
    return tile
  }
}

function readTiles({ width, height }: ImageBitmap, read: TileReader): Uint8Array {
  const samples = new Uint8Array(4 * width * height)
  for (let top = 0; top < height; top += TILE) {
    for (let left = 0; left < width; left += TILE) {
      const [columns, rows] = [Math.min(TILE, width - left), Math.min(TILE, height - top)]
      const tile = read(left, top, columns, rows)
      for (let y = 0; y < rows; y++) {
        samples.set(tile.subarray(4 * y * columns, 4 * (y + 1) * columns), 4 * ((top + y) * width + left))
      }
    }
  }
  return samples
}

function isTranslucent(rgba: Uint8Array): boolean {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] > 0 && rgba[at] < 255) return true
  return false
}

/** A 2-D canvas multiplies by alpha and so rounds faint pixels' colours. A texture keeps them. Null without WebGL. */
function readUnmultiplied(bitmap: ImageBitmap, rounded: Uint8Array): Uint8Array | null {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2')
  if (!gl) return null
  const samples = readTiles(bitmap, textureReader(bitmap, gl))
  gl.getExtension('WEBGL_lose_context')?.loseContext()
  // Alpha is exact in both, so a difference shows an upload that failed or was turned otherwise.
  for (let at = 3; at < samples.length; at += 4) if (samples[at] !== rounded[at]) return null
  return samples
}

export async function decodeInBrowser(bytes: Uint8Array): Promise<Raster> {
  const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]), {
    colorSpaceConversion: 'none',
    premultiplyAlpha: 'none',
  })
  try {
    const drawn = readTiles(bitmap, canvasReader(bitmap))
    const samples = isTranslucent(drawn) ? (readUnmultiplied(bitmap, drawn) ?? drawn) : drawn
    return { width: bitmap.width, height: bitmap.height, channels: 4, samples }
  } finally {
    bitmap.close()
  }
}
