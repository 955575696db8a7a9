import { idsOf, type LabelMap } from './label-map.ts'
import { encodeGreyTiff } from './tiff/write.ts'

/** The IDs as 8-bit grey, or as 16-bit grey when one is above 255. A volume has a page for each slice. */
export function encodeLabelTiff(map: LabelMap): Uint8Array<ArrayBuffer> {
  const [height, width] = map.shape.slice(-2)
  return encodeGreyTiff(idsOf(map), width, height)
}
