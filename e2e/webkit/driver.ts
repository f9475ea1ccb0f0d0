import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { findBrowser } from '../../tools/browsers.js';
import { listen } from '../support/http.js';

/** Ends a process that leads its own group, with all that it started. */
async function end(child: ChildProcess) {
  if (child.exitCode !== null || !child.pid) return;
  const exited = once(child, 'exit');
  process.kill(-child.pid);
  await exited;
}

/** WebKitWebDriver on a virtual display of its own. WebKitGTK has no headless mode. */
export async function startDriver() {
  const driverPath = findBrowser('webkit');
  if (!driverPath) throw new Error('No WebKitWebDriver found. `npm run test:webkit` installs it.');
  const home = await mkdtemp(join(tmpdir(), 'seenkit-webkit-'));
  const screen = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1024x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
    detached: true,
  });
  const display = await new Promise((resolve, reject) => {
    screen.stdout.once('data', (number) => resolve(`:${Number(`${number}`)}`));
    screen.on('error', reject).on('exit', (code) => reject(new Error(`Xvfb exited with ${code}`)));
  });

  // The driver cannot report a port that it chose itself.
  const { port, url, close: freePort } = await listen(() => {});
  freePort();
  const driver = spawn(driverPath, ['--host=127.0.0.1', `--port=${port}`], {
    env: { PATH: process.env.PATH, HOME: home, DISPLAY: `${display}`, GDK_BACKEND: 'x11', NO_AT_BRIDGE: '1' },
    stdio: 'ignore',
    detached: true,
  });

  async function close() {
    await end(driver);
    await end(screen);
    await rm(home, { recursive: true, force: true, maxRetries: 10 });
  }

  try {
    await expect(() => fetch(`${url}/status`)).toPass({ timeout: 30_000 });
  } catch (error) {
    await close();
    throw error;
  }
  return { url, close };
}
