import { build } from 'vite';

const bundles = new Map<string, Promise<string>>();

/** One of the built ES modules with its dependencies, as a user's bundler would ship it. */
export function bundleModule(name: string) {
  const bundle =
    bundles.get(name) ??
    build({
      configFile: false,
      logLevel: 'silent',
      build: { write: false, lib: { entry: `dist/esm/${name}`, formats: ['es'] } },
    }).then((results) => results[0].output[0].code);
  bundles.set(name, bundle);
  return bundle;
}
