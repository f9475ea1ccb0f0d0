import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const BROWSERS = {
  chromium: {
    variable: 'CHROMIUM_PATH',
    commands: ['chromium', 'chromium-browser', 'google-chrome'],
    debianPackages: ['chromium', 'fonts-liberation'],
  },
  firefox: {
    variable: 'FIREFOX_PATH',
    commands: ['firefox-esr', 'firefox'],
    debianPackages: ['firefox-esr'],
  },
  webkit: {
    variable: 'WEBKIT_DRIVER_PATH',
    commands: ['WebKitWebDriver'],
    debianPackages: ['webkit2gtk-driver', 'xvfb', 'xauth'],
  },
};

/** @param {string} command */
export const findOnPath = (command) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, command))
    .find((path) => existsSync(path));

/** @param {keyof typeof BROWSERS} name */
export const findBrowser = (name) =>
  process.env[BROWSERS[name].variable] ?? BROWSERS[name].commands.map(findOnPath).find(Boolean);

/** For Playwright's `launch`. With no Chromium on the PATH, Playwright uses the one it downloaded. */
export const chromiumLaunchOptions = {
  executablePath: findBrowser('chromium'),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
};
