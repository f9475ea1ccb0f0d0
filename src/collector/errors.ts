type Status = 400 | 401 | 403 | 404 | 413 | 429 | 503;

/** A fault that the caller can act on. Its message is the whole reply, over HTTP or on the command line. */
export class Refusal extends Error {
  readonly status: Status;

  constructor(message: string, status: Status = 400) {
    super(message);
    this.status = status;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function logFailure(task: string, error: unknown): void {
  console.error(`${new Date().toISOString()} ${task} failed: ${messageOf(error)}`);
}
