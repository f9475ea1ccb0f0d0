import { expose } from 'comlink';
import { createPipeline } from './pipeline.js';
import type { Pipeline } from './types.js';

export type WorkerApi = Pick<Pipeline, 'accept' | 'flush'>;

/** The worker's whole job: one pipeline behind Comlink. Reports need no answer, so they are plain messages. */
export function serve(): void {
  let pipeline: Pipeline;
  expose({
    accept(config, ...rest) {
      pipeline ??= createPipeline(config, (report) => postMessage({ report }));
      pipeline.accept(config, ...rest);
    },
    flush: () => pipeline.flush(),
  } satisfies WorkerApi);
}
