import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdir, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import type { Gateway } from '../support/gateway.js';
import { API_KEY, test as base } from '../support/index.js';

export const INSTALL_TIMEOUT_MS = 600_000;

/** `npm run` passes its settings on, and the project's own must not reach a user's folder. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package_|config_local_prefix)/.test(name)),
);

/** Resolves with what the command printed. If it fails, that is in the error. */
export async function run(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message.slice(-4000)}\n${error.stdout}`);
  }
}

export const npmInstall = (folder: string, ...packages: string[]) =>
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

export async function writeFiles(folder: string, files: Record<string, string | object>) {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

/** Copies the checkout as it is now, with uncommitted changes and without what git ignores. */
export async function copyCheckout(to: string) {
  const files = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  const deleted = (await run('.', 'git', 'ls-files', '-z', '--deleted')).split('\0');
  for (const file of files.split('\0')) if (file && !deleted.includes(file)) await cp(file, join(to, file));
}

interface WorkerFixtures {
  /** A folder outside the checkout. */
  scratch: string;
  /** The path of what `npm pack` makes. */
  tarball: string;
  /** Copies an example out of the checkout and installs it with the tarball, once. Returns its folder. */
  installExample(name: string): Promise<string>;
}

export const test = base.extend<{ startExample(name: string): Promise<string> }, WorkerFixtures>({
  scratch: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
    async ({}, use) => {
      const folder = await mkdtemp(join(tmpdir(), 'seenkit-hosts-'));
      await use(folder);
      await rm(folder, { recursive: true, force: true });
    },
    { scope: 'worker', timeout: INSTALL_TIMEOUT_MS },
  ],
  tarball: [
    async ({ scratch }, use) => {
      // Packing builds, and a build in the checkout would empty `dist` under the running collector.
      const source = join(scratch, 'packed');
      await copyCheckout(source);
      await symlink(resolve('node_modules'), join(source, 'node_modules'));
      const printed = await run(source, 'npm', 'pack');
      await use(join(source, printed.trim().split('\n').at(-1) as string));
    },
    { scope: 'worker', timeout: INSTALL_TIMEOUT_MS },
  ],
  installExample: [
    async ({ scratch, tarball }, use) => {
      const installed = new Set<string>();
      await use(async (name) => {
        const folder = join(scratch, name);
        if (installed.has(name)) return folder;
        test.setTimeout(INSTALL_TIMEOUT_MS);
        await cp(`examples/${name}`, folder, {
          recursive: true,
          filter: (path) => !['node_modules', 'package-lock.json'].includes(basename(path)),
        });
        const manifest = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
        manifest.dependencies.seenkit = `file:${tarball}`;
        await writeFiles(folder, { 'package.json': manifest });
        await npmInstall(folder);
        installed.add(name);
        return folder;
      });
    },
    { scope: 'worker' },
  ],
  /** Runs an example's `npm start` against the test's gateway, and returns its address. */
  startExample: async ({ installExample, gateway, pageErrors: _checkedAfterTheTest }, use) => {
    let stop = async () => {};
    await use(async (name) => {
      const server = startServer(await installExample(name), gateway);
      stop = server.stop;
      return server.url;
    });
    await stop();
  },
});

function startServer(cwd: string, { endpoint }: Gateway) {
  const child = spawn('npm', ['start'], {
    cwd,
    env: {
      ...env,
      PORT: '0',
      SEENKIT_ENDPOINT: endpoint,
      SEENKIT_API_KEY: API_KEY,
      VITE_SEENKIT_ENDPOINT: endpoint,
      VITE_SEENKIT_API_KEY: API_KEY,
    },
    stdio: ['ignore', 'pipe', 'inherit'],
    // A process group of its own, so that the server ends with npm.
    detached: true,
  });
  const closed = once(child, 'close');
  return {
    url: new Promise<string>((resolve, reject) => {
      child.stdout.on('data', (output) => {
        const address = /http:\/\/127\.0\.0\.1:\d+/.exec(stripVTControlCharacters(`${output}`));
        if (address) resolve(address[0]);
      });
      child.on('exit', (code) => reject(new Error(`npm start exited with ${code}`)));
    }),
    async stop() {
      if (child.exitCode === null) process.kill(-(child.pid as number));
      await closed;
    },
  };
}
