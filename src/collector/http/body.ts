import type { IncomingMessage } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { MAX_UNPACKED_BYTES } from '../../protocol/limits.js';
import { Refusal } from '../errors.js';

/** Counts bytes against the budget, and throws if it is spent. */
export type Hold = (bytes: number) => void;

type Budget = <Result>(work: (hold: Hold) => Promise<Result>) => Promise<Result>;

/** Bounds the bytes that unanswered requests hold between them. Past that, senders are told to come back. */
export function createBudget(maxBytes: number): Budget {
  let total = 0;
  return async (work) => {
    let held = 0;
    try {
      return await work((bytes) => {
        if (total + bytes > maxBytes)
          throw new Refusal('The collector is overloaded. Try again shortly.', 503);
        total += bytes;
        held += bytes;
      });
    } finally {
      total -= held;
    }
  };
}

/** Listens rather than iterates: leaving an iteration would close the socket before the refusal is sent. */
export function readBody(request: IncomingMessage, maxBytes: number, hold?: Hold): Promise<Buffer> {
  const tooLarge = (): Refusal => new Refusal(`The body is larger than ${maxBytes} bytes.`, 413);
  if (Number(request.headers['content-length']) > maxBytes) return Promise.reject(tooLarge());
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    function take(chunk: Buffer): void {
      try {
        size += chunk.length;
        if (size > maxBytes) throw tooLarge();
        hold?.(chunk.length);
        chunks.push(chunk);
      } catch (refusal) {
        request.off('data', take);
        reject(refusal);
      }
    }
    request.on('data', take);
    request.once('end', () => resolve(Buffer.concat(chunks)));
    request.once('error', () => reject(new Refusal('The body was cut short.')));
  });
}

/** Gzip is known by its first two bytes, because a header that said so would cost browsers a preflight. */
export function unpack(body: Buffer, hold: Hold): Buffer {
  if (body[0] !== 0x1f || body[1] !== 0x8b) return body;
  let unpacked: Buffer;
  try {
    unpacked = gunzipSync(body, { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch (error) {
    if (error instanceof RangeError) {
      throw new Refusal(`The body unpacks to more than ${MAX_UNPACKED_BYTES} bytes.`, 413);
    }
    throw new Refusal('The body begins as gzip but cannot be unpacked.');
  }
  hold(unpacked.length);
  return unpacked;
}

const utf8 = new TextDecoder();

/** Drops a byte-order mark. */
export const textOf = (body: Buffer): string => utf8.decode(body);
