declare const __WORKER_SOURCE__: string;

/** The worker as a script, filled in by the build. A worker file on another origin could not be started. */
export const workerSource: string = __WORKER_SOURCE__;
