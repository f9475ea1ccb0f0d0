import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';

/** The `-core` package is the server without a system service. */
const RUNTIME = ['php-cli', 'php-mysql', 'mariadb-server-core'];
const WORDPRESS = ['wordpress', 'wordpress-theme-twentytwentyone', 'wordpress-theme-twentytwentythree'];

const CACHE = resolve('.cache/wordpress');

const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, {
    cwd,
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: 'pipe',
  });

function isInstalled(name: string) {
  try {
    return /^Status: install ok installed$/m.test(`${run('.', 'dpkg', '--status', name)}`);
  } catch {
    return false;
  }
}

/** Installs what is missing, and returns the folder of Debian's WordPress. */
export function installWordPress() {
  const missing = RUNTIME.filter((name) => !isInstalled(name));
  const isRoot = process.getuid?.() === 0;
  if (missing[0] && !isRoot)
    throw new Error(`The WordPress tests need these Debian packages: ${missing.join(' ')}`);
  if (isRoot && (missing[0] || !existsSync(CACHE))) run('.', 'apt-get', 'update');
  if (missing[0]) run('.', 'apt-get', 'install', '--yes', '--no-install-recommends', ...missing);

  // Only unpacked, because installing it would also start a web server on every interface.
  if (!existsSync(CACHE)) {
    const download = `${CACHE}-download`;
    rmSync(download, { recursive: true, force: true });
    mkdirSync(download, { recursive: true });
    run(download, 'apt-get', 'download', ...WORDPRESS);
    for (const archive of readdirSync(download)) run(download, 'dpkg', '--extract', archive, '.');
    renameSync(download, CACHE);
  }
  return `${CACHE}/usr/share/wordpress`;
}
