import type { IncomingMessage } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { MAX_UNPACKED_BYTES } from '../../protocol/limits.js';
import { Refusal } from '../errors.js';

/** Counts bytes against the budget, and throws if it is spent. */
export type Hold = (bytes: number) => void;

const MODEST_SENDERS_IN_RESERVE = 8;
const LIGHT_REQUESTS_IN_RESERVE = 32;

type Budget = <Result>(work: (hold: Hold) => Promise<Result>, sender?: string) => Promise<Result>;

/**
 * Bounds the bytes that unanswered requests hold between them. Past that, senders are told to come back. The
 * reserve is for senders that hold little, so that one that fills the budget does not shut out the rest.
 */
export function createBudget(maxBytes: number, reserveBytes = 0): Budget {
  const bySender = new Map<string, number>();
  let total = 0;

  function add(sender: string, bytes: number): void {
    const own = (bySender.get(sender) ?? 0) + bytes;
    if (own === 0) bySender.delete(sender);
    else bySender.set(sender, own);
    total += bytes;
  }

  return async (work, sender = '') => {
    let held = 0;
    try {
      return await work((bytes) => {
        // A light request gets half the reserve even if it shares a heavy sender's address, as behind a proxy.
        const isLight = held + bytes <= reserveBytes / LIGHT_REQUESTS_IN_RESERVE;
        const isModest = (bySender.get(sender) ?? 0) + bytes <= reserveBytes / MODEST_SENDERS_IN_RESERVE;
        const allowance = isModest ? reserveBytes : Number(isLight) * (reserveBytes / 2);
        if (total + bytes > maxBytes + allowance) {
          throw new Refusal('The collector is overloaded. Try again shortly.', 503);
        }
        add(sender, bytes);
        held += bytes;
      });
    } finally {
      add(sender, -held);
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

const MIN_CHUNK_BYTES = 4 * 1024;
const MAX_CHUNK_BYTES = 256 * 1024;

/** Gzip is known by its first two bytes, because a header that said so would cost browsers a preflight. */
export function unpack(body: Buffer, hold: Hold): Buffer {
  if (body[0] !== 0x1f || body[1] !== 0x8b) return body;
  let unpacked: Buffer;
  try {
    // The last four bytes claim the size. Taken as a hint, it saves unpacking in pieces and joining them.
    const claimed = body.length < 4 ? 0 : body.readUInt32LE(body.length - 4);
    const chunkSize = Math.min(Math.max(claimed + 1, MIN_CHUNK_BYTES), MAX_CHUNK_BYTES);
    unpacked = gunzipSync(body, { maxOutputLength: MAX_UNPACKED_BYTES, chunkSize });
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
