// WebGPU's flags, as its specification fixes them. Node has no globals for them.

export const BUFFER = { mapRead: 0x1, copyFrom: 0x4, copyTo: 0x8, uniform: 0x40, storage: 0x80 } as const
export const TEXTURE = { copyFrom: 0x1, copyTo: 0x2, sampled: 0x4 } as const
export const COMPUTE_STAGE = 0x4
export const MAP_READ = 0x1
