import react from '@vitejs/plugin-react'
import { defineConfig, type Plugin } from 'vite'
import { VitePWA } from 'vite-plugin-pwa'
import { CONTENT_SECURITY_POLICY, ISOLATION_HEADERS } from './src/studio/offline/policy.ts'

/** In the page itself, so that it holds on any host. The development server needs inline scripts. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY },
      injectTo: 'head-prepend',
    },
  ],
}

const serviceWorker = VitePWA({
  strategies: 'injectManifest',
  srcDir: 'src/studio/offline',
  filename: 'sw.ts',
  injectRegister: false,
  // It is a plain file in public/.
  manifest: false,
  injectManifest: { globPatterns: ['**/*'], globIgnores: ['**/*.md'], rollupFormat: 'iife' },
})

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy, serviceWorker],
  worker: { format: 'es' },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  optimizeDeps: { entries: ['index.html'], exclude: ['sharp', 'webgpu'] },
  build: {
    outDir: 'dist/studio',
    target: 'es2023',
    chunkSizeWarningLimit: 1000,
    license: { fileName: 'LICENSES.md' },
  },
})
