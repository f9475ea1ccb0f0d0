import { minify } from 'terser';

export async function minifyScript(code: string): Promise<string> {
  const result = await minify(code, {
    ecma: 2020,
    compress: { passes: 3 },
    format: { comments: false },
  });
  return result.code as string;
}
