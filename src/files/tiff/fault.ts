/** Why a TIFF cannot be read. readTiff adds the file's name. */
export class TiffFault extends Error {}

export function cutShort(): TiffFault {
  return new TiffFault('the TIFF is cut short')
}

export function damaged(detail: string): TiffFault {
  return new TiffFault(`the TIFF is damaged (${detail})`)
}

export function unsupported(feature: string): TiffFault {
  return new TiffFault(
    `the TIFF uses ${feature}, which is not supported. Save it as grey or RGB, with LZW, Deflate or no compression`,
  )
}
