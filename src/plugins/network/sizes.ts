/** The size of a request body where it is known without reading it, which for a stream or a form it is not. */
export function bodyBytes(body: unknown): number | undefined {
  if (typeof body === 'string' || body instanceof URLSearchParams) {
    return new TextEncoder().encode(String(body)).length;
  }
  if (body instanceof Blob) return body.size;
  return body instanceof ArrayBuffer || ArrayBuffer.isView(body) ? body.byteLength : undefined;
}

export const contentLength = (header?: string | null): number | undefined =>
  /^\d+$/.test(header ?? '') ? Number(header) : undefined;
