import vue from '@vitejs/plugin-vue';

export default {
  plugins: [vue({ template: { compilerOptions: { isCustomElement: (tag) => tag.startsWith('seen-') } } })],
  server: { host: '127.0.0.1', port: Number(process.env.PORT ?? 5173) },
};
