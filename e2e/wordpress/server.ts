import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { installWordPress } from './install.js';

const POST_COUNT = 9;

const config = (socket: string, url: string) => `<?php
  define('DB_NAME', 'wordpress');
  define('DB_USER', 'root');
  define('DB_PASSWORD', '');
  define('DB_HOST', 'localhost:${socket}');
  define('WP_HOME', '${url}');
  define('WP_SITEURL', '${url}');
  define('WP_HTTP_BLOCK_EXTERNAL', true);
  define('DISABLE_WP_CRON', true);
  $table_prefix = 'wp_';
  require_once ABSPATH . 'wp-settings.php';`;

/** Post N has the id 100 + N, and is N days old. */
const setUp = (socket: string) => `
  (new mysqli('localhost', 'root', '', '', 0, '${socket}'))->query('CREATE DATABASE wordpress');
  define('WP_INSTALLING', true);
  function wp_new_blog_notification() {}
  require 'wp-load.php';
  require 'wp-admin/includes/upgrade.php';
  wp_install('Test blog', 'admin', 'admin@blog.example', false);
  wp_delete_post(1, true);
  update_option('permalink_structure', '');
  update_option('show_avatars', 0);
  for ($n = 1; $n <= ${POST_COUNT}; $n++) wp_insert_post([
    'import_id' => 100 + $n,
    'post_title' => "Story $n",
    'post_content' => str_repeat('A sentence that fills the page. ', 12),
    'post_date' => gmdate('Y-m-d H:i:s', time() - $n * DAY_IN_SECONDS),
    'post_status' => 'publish',
  ]);`;

export type WordPress = Awaited<ReturnType<typeof startWordPress>>;

/** A new blog in a temporary folder. PHP listens on loopback, and its own MariaDB on a socket in that folder. */
export async function startWordPress() {
  const source = installWordPress();
  const folder = await mkdtemp(join(tmpdir(), 'seenkit-wordpress-'));
  const [site, data, socket] = ['site', 'data', 'socket'].map((name) => join(folder, name));
  const children: ChildProcess[] = [];

  /** Resolves with the part of the server's log that says it is ready. */
  const start = (ready: RegExp, command: string, ...args: string[]) =>
    new Promise<string>((resolve, reject) => {
      const child = spawn(command, args, { stdio: ['ignore', 'ignore', 'pipe'] });
      children.push(child);
      let log = '';
      child.stderr.on('data', (output) => {
        log += output;
        const match = ready.exec(log);
        if (match) resolve(match[0]);
      });
      child.on('error', reject).on('exit', () => reject(new Error(`${command} exited: ${log}`)));
    });

  const php = (code: string) => execFileSync('php', ['-r', code], { cwd: site });

  async function close() {
    for (const child of children.reverse()) {
      const exited = once(child, 'exit');
      if (child.kill()) await exited;
    }
    await rm(folder, { recursive: true, force: true });
  }

  try {
    execFileSync('cp', ['--archive', source, site]);
    await mkdir(data);
    await mkdir(join(site, 'wp-content/mu-plugins'));
    const database = [`--datadir=${data}`, `--socket=${socket}`, `--user=${userInfo().username}`];
    await start(
      /ready for connections/,
      '/usr/sbin/mariadbd',
      '--no-defaults',
      '--skip-networking',
      '--skip-grant-tables',
      ...database,
    );
    const url = await start(
      /http:\/\/127\.0\.0\.1:\d+/,
      'php',
      '-d',
      'opcache.enable=0',
      '-S',
      '127.0.0.1:0',
      '-t',
      site,
    );
    await writeFile(join(site, 'wp-config.php'), config(socket, url));
    php(setUp(socket));
    return {
      url,
      close,
      useTheme: (name: string) => void php(`require 'wp-load.php'; switch_theme('${name}');`),
      usePlugin: (code: string) => writeFile(join(site, 'wp-content/mu-plugins/seenkit.php'), code),
    };
  } catch (error) {
    await close();
    throw error;
  }
}
