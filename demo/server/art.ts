import type { Kind, Product } from '../catalogue.js';

interface Palette {
  body: string;
  shade: string;
  light: string;
}

const CREAM = '#fdf6e9';
const WOOD = '#b9834f';
const INK = '#33302c';

const line = (path: string, colour: string, width: number): string =>
  `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="round"/>`;

const fill = (path: string, colour: string): string => `<path d="${path}" fill="${colour}"/>`;

const disc = (x: number, y: number, radius: number, colour: string): string =>
  `<circle cx="${x}" cy="${y}" r="${radius}" fill="${colour}"/>`;

const leaf = (angle: number, size: number, colour: string): string =>
  `<g transform="translate(0 -68) rotate(${angle}) scale(${size})">
    ${fill('M0 0C-26-40-20-88 0-116 20-88 26-40 0 0Z', colour)}${line('M0 0V-92', '#ffffff40', 2)}</g>`;

/** Each object stands on the origin. */
const DRAWINGS: Record<Kind, (palette: Palette) => string[]> = {
  lamp: ({ body, shade, light }) => [
    fill('M-66-112H66L112 0H-112Z', '#fffbe666'),
    line('M0-60V-116', WOOD, 9),
    fill('M-22 0C-52-26-40-76 0-76S52-26 22 0Z', shade),
    disc(0, -112, 15, CREAM),
    fill('M-76-112A76 72 0 0 1 76-112Z', body),
    line('M-54-128Q-46-158-18-167', light, 5),
  ],
  vase: ({ body, shade, light }) => [
    line('M0-110Q-6-150-38-172M0-110Q4-156 14-190M0-110Q16-140 48-152', '#5f7a55', 3),
    disc(-38, -172, 12, CREAM) + disc(14, -190, 13, shade) + disc(48, -152, 10, CREAM),
    fill('M-20-122H20C8-88 58-84 54-44Q51-14 30 0H-30Q-51-14-54-44C-58-84-8-88-20-122Z', body),
    line('M-46-54Q0-40 46-54M-44-38Q0-24 44-38', light, 4),
  ],
  planter: ({ body, shade, light }) => [
    leaf(-52, 0.8, '#5f9468') + leaf(48, 0.85, '#5f9468'),
    leaf(-24, 1, '#3f7553') + leaf(22, 1, '#3f7553') + leaf(-1, 1.12, '#4f8a5e'),
    fill('M-50-70H50L40-8Q38 0 30 0H-30Q-38 0-40-8Z', body),
    line('M-50-70H50', shade, 14),
    line('M-24-48-21-16M0-48V-16M24-48 21-16', light, 4),
  ],
  teapot: ({ body, shade, light }) => [
    line('M-44-92C-52-184 52-184 44-92', WOOD, 8),
    fill('M56-62Q80-62 88-98L106-102Q98-30 54-24Z', shade),
    disc(0, -118, 9, shade) + fill('M-34-98Q0-128 34-98Z', shade),
    fill('M-38-100H38C82-78 80-20 44 0H-44C-80-20-82-78-38-100Z', body),
    disc(-30, -50, 7, light) + disc(0, -46, 7, light) + disc(30, -50, 7, light),
  ],
  clock: ({ body, shade }) => [
    line('M-34-30-50-4M34-30 50-4', WOOD, 9),
    disc(0, -90, 76, body) + disc(0, -90, 60, CREAM),
    line('M0-142V-136M0-44V-38M-52-90H-46M46-90H52', shade, 4),
    line('M-24-106 0-90 32-120', INK, 5) + disc(0, -90, 6, shade),
  ],
  stool: ({ body, shade, light }) => [
    line('M0-120V-14', '#96683c', 10),
    line('M-36-120-58-5M36-120 58-5M-47-56H47', WOOD, 11),
    line('M-58-124H58', shade, 14),
    fill('M-68-126Q-72-162-36-162H36Q72-162 68-126Z', body),
    line('M-50-146Q-46-151-30-151', light, 4),
  ],
  mug: ({ body, shade, light }) => [
    line('M-18-126C-34-146-4-154-18-178M16-126C0-146 30-154 16-178', CREAM, 6),
    line('M48-86C102-96 100-24 46-30', shade, 14),
    fill('M-56-110H54V-26Q54 0 28 0H-30Q-56 0-56-26Z', body),
    fill('M-56-110H54V-78Q40-60 26-76T0-72-28-74-56-70Z', light),
  ],
};

export function drawProduct({ kind, hue, number }: Product): string {
  const tone = (saturation: number, lightness: number): string => `hsl(${hue} ${saturation}% ${lightness}%)`;
  const palette = { body: tone(44, 50), shade: tone(42, 36), light: tone(52, 78) };
  const backdrop =
    number % 2
      ? disc(200, 150, 118, tone(48, 82))
      : fill('M92 246V142A108 108 0 0 1 308 142V246Z', tone(48, 82));
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 300">
    ${fill('M0 0H400V300H0Z', tone(46, 89))}${backdrop}${fill('M0 238H400V300H0Z', tone(32, 76))}
    <g transform="translate(200 258)"><ellipse rx="78" ry="9" fill="${tone(28, 66)}"/>
    ${DRAWINGS[kind](palette).join('')}</g></svg>`;
}
