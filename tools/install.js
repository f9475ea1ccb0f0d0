// Installs what a command needs on a fresh clone: the npm packages, then any browsers, or curl, named as arguments.
// Plain JavaScript, because it runs before anything is installed.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { BROWSERS, findBrowser, findOnPath } from './browsers.js';

function run(command, ...args) {
  execFileSync(command, args, {
    stdio: 'inherit',
    shell: process.platform === 'win32',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
}

function installPackages() {
  const marker = 'node_modules/.package-lock.json';
  if (existsSync(marker) && statSync(marker).mtimeMs >= statSync('package-lock.json').mtimeMs) return;
  run('npm', 'ci', '--ignore-scripts');
}

const mayUseApt = () => findOnPath('apt-get') && process.getuid?.() === 0;

function installWithApt(...packages) {
  run('apt-get', 'update');
  run('apt-get', 'install', '--yes', ...packages);
}

/** The tests of the guides run their commands. */
function installCurl() {
  if (!findOnPath('curl') && mayUseApt()) installWithApt('curl');
}

function installBrowser(name) {
  if (findBrowser(name)) return;
  const { debianPackages, variable } = BROWSERS[name];
  if (mayUseApt()) {
    installWithApt(...debianPackages);
  } else if (name === 'chromium') {
    run('npx', 'playwright', 'install', 'chromium');
  } else {
    console.error(`No ${name} found. Install ${debianPackages.join(', ')}, or set ${variable} to its path.`);
    process.exit(1);
  }
}

installPackages();
for (const name of process.argv.slice(2)) {
  if (name === 'curl') installCurl();
  else installBrowser(name);
}
