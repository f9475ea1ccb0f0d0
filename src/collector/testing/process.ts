import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';

export interface RunningCollector {
  url: string;
  child: ChildProcess;
  /** What it printed when it was ready. */
  greeting: string;
  /** Gives the exit code. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Builds the command line from today's source, and gives its path. */
export async function buildCollector(): Promise<string> {
  await promisify(execFile)(process.execPath, ['--import', 'tsx', 'tools/build-collector.ts']);
  return 'dist/cli.js';
}

/** The environment without the settings of any real collector that the developer runs. */
export const cleanEnv = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SEENKIT_'))),
  ...env,
});

export async function spawnCollector(
  cli: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<RunningCollector> {
  const child = spawn(process.execPath, [cli, 'serve', '--port', '0', ...args], {
    env: cleanEnv(env),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const greeting = String((await Promise.race([once(child.stdout, 'data'), exited]))[0]);
  const url = /http:\/\/[\d.:]+/.exec(greeting)?.[0];
  if (!url) throw new Error(`The collector did not start: ${greeting}`);
  return {
    url,
    child,
    greeting,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
