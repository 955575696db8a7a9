import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

/** Cross-origin isolation gives the page SharedArrayBuffer, and so the CPU engine its threads. */
const headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
}

export default defineConfig({
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  server: { headers },
  preview: { headers },
  optimizeDeps: { entries: ['index.html'], exclude: ['sharp', 'webgpu'] },
  build: { outDir: 'dist/studio', target: 'es2023', chunkSizeWarningLimit: 1000 },
})
