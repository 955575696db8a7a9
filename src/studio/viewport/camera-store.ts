import { create } from 'zustand'
import { actualSize, fitted, panned, zoomed, type Camera, type Frame, type Point } from './camera.ts'

export interface CameraState {
  readonly camera: Camera
  /** Null until the viewport has been laid out. */
  readonly frame: Frame | null
  /** Fits the view when the frame's image is another object than before, and else leaves the camera alone. */
  readonly setFrame: (frame: Frame) => void
  readonly fit: () => void
  readonly showActualSize: (pixelRatio: number) => void
  readonly pan: (by: Point) => void
  readonly zoom: (anchor: Point, factor: number) => void
}

export const useCamera = create<CameraState>()((set) => {
  const move = (to: (camera: Camera, frame: Frame) => Camera): void =>
    set(({ camera, frame }) => (frame ? { camera: to(camera, frame) } : {}))
  return {
    camera: { center: { x: 0, y: 0 }, scale: 1 },
    frame: null,
    setFrame: (frame) =>
      set((old) => (old.frame?.image === frame.image ? { frame } : { frame, camera: fitted(frame) })),
    fit: () => move((_, frame) => fitted(frame)),
    showActualSize: (pixelRatio) => move((camera, frame) => actualSize(camera, frame, pixelRatio)),
    pan: (by) => move((camera, frame) => panned(camera, frame, by)),
    zoom: (anchor, factor) => move((camera, frame) => zoomed(camera, frame, anchor, factor)),
  }
})
