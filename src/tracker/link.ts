import { createPipeline, wrap } from '../pipeline/index.js';
import type { WorkerApi } from '../pipeline/serve.js';
import type { Pipeline, PipelineConfig, Report } from '../pipeline/types.js';
import { workerSource } from '../pipeline/worker-source.js';
import type { FlushResult, TrackerOptions } from './types.js';

/** A pipeline on either thread. */
export interface Link {
  accept(...args: Parameters<Pipeline['accept']>): void | Promise<void>;
  flush(): Promise<FlushResult>;
  close(): void;
}

export const openPageLink: (config: PipelineConfig, onReport: (report: Report) => void) => Link =
  createPipeline;

/** Throws where Trusted Types or the URL's origin forbid the worker. CSP refuses later, through `onError`. */
export function openWorkerLink(
  workerUrl: TrackerOptions['workerUrl'],
  onReport: (report: Report) => void,
  onError: () => void,
): Link {
  const url = (workerUrl ??
    URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }))) as string;
  const worker = new Worker(url);
  const remote = wrap<WorkerApi>(worker);
  worker.onmessage = ({ data }) => data?.report && onReport(data.report);
  worker.onerror = (event) => {
    // Otherwise the page's own error handlers would hear of it.
    event.preventDefault();
    onError();
  };
  return {
    accept: (...args) => remote.accept(...args),
    flush: () => remote.flush(),
    close() {
      worker.terminate();
      if (!workerUrl) URL.revokeObjectURL(url);
    },
  };
}
