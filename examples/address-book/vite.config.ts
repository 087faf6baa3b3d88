import { defineConfig } from 'vite';
import { startDemo } from '../demo.js';

export default defineConfig(async ({ command }) => {
  if (command === 'build') return {};
  const { origin } = new URL(process.env.ROLEBOOK_URL ?? (await startDemo()));
  return {
    server: {
      host: '127.0.0.1',
      // Without changeOrigin, Rolebook sees the browser's own Host and Origin, and can keep other sites out.
      proxy: { '/graphql': { target: origin, ws: true } },
      cors: false,
    },
  };
});
