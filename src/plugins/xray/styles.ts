/**
 * `!important` on the host outranks the page's rules, such as one that hides undefined elements. Text gets its
 * colour as a fill, because Chromium passes over transparent text when it picks the largest contentful paint.
 */
export const STYLES = `
:host { all: initial !important; display: contents !important; direction: ltr !important; }
* { box-sizing: border-box; margin: 0; padding: 0; color: transparent; -webkit-text-fill-color: var(--ink); }
.layer {
  position: fixed; inset: 0; z-index: 2147483647; width: auto; height: auto; border: 0; overflow: clip;
  background: none; pointer-events: none; --ink: #e8edf7; color-scheme: dark;
  font: 12px/16px system-ui, sans-serif; font-variant-numeric: tabular-nums; --tone: #c4a5ff;
}
@media print { .layer { display: none; } }

.logged, .seen { --tone: #34d399; }
.counting, .picked, .measured { --tone: #38bdf8; }
.too-little { --tone: #fbbf24; }
.no-id, .collision, .failed { --tone: #fb7185; }
.lacking { --tone: #9aa8c4; }
.items, .queued { --tone: #fff; }

.outline {
  position: absolute; top: 0; left: 0; border: 2px solid var(--tone); border-radius: 8px;
  background: color-mix(in srgb, var(--tone) 12%, transparent); container-type: size;
}
.outline.logged, .outline.measured { background: none; }
.outline.too-little, .outline.hidden, .outline.covered, .outline.no-id, .outline.collision { border-style: dashed; }
.bar { height: 4px; background: var(--tone); transform-origin: 0; }
.counting .bar { transition: scale 0.15s linear; }
.label { position: absolute; inset: 4px 6px 0; overflow: hidden; }
.tag {
  width: fit-content; max-width: 100%; margin-top: 6px; padding: 4px 8px 5px; border-radius: 6px; background: #0d1424f0;
  box-shadow: 0 2px 8px #0004;
}
.heading { display: flex; min-width: 0; gap: 10px; justify-content: space-between; }
.heading i { font-style: normal; --ink: #b4c0d8; }
.reason { --ink: var(--tone); }
.heading b, li span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
/* Ids from links differ at the end, so that is the part to keep. */
.heading b { direction: rtl; text-align: left; }
@container (height < 56px) {
  .tag { display: flex; gap: 10px; margin-top: 0; padding: 0 6px; white-space: nowrap; }
  .heading { flex: none; max-width: 100%; }
}
@container (width < 150px) {
  .label { inset: 4px 1px 0; }
  .tag { font-size: 11px; line-height: 14px; padding-inline: 4px; }
}
@container (width < 150px) and (height >= 56px) {
  .tag { margin-top: 1px; }
  .heading { display: block; }
  .heading b { display: block; direction: ltr; white-space: normal; overflow-wrap: anywhere; }
}
@container (width < 220px) and (height < 56px) { .heading i, .reason { display: none; } }
@container (width < 64px) and (height >= 56px) {
  .tag { writing-mode: vertical-rl; max-height: 100%; padding: 4px 0; }
  .heading b { direction: rtl; white-space: nowrap; }
}
@container (width < 64px) or ((width < 150px) and (height < 100px)) { .heading i { display: none; } }
@container (width < 150px) and (36px <= height < 56px) {
  .tag { font-size: 10px; line-height: 12px; padding-inline: 2px; }
  .heading b { direction: ltr; white-space: normal; overflow-wrap: anywhere; }
}
@container (height < 20px) { .label { inset: 0 1px auto; } .bar { display: none; } }
/* Where only one fits, figures matter more than the id. */
@container (height < 56px) or (width < 64px) or ((width < 150px) and (height < 100px)) {
  .measured .heading { display: none; }
  .measured .reason { display: block; white-space: normal; }
}
.catcher { position: absolute; inset: 0; cursor: crosshair; pointer-events: auto; }
.screen { position: absolute; inset: 0; }

.panel {
  position: absolute; top: 12px; right: 12px; width: min(340px, 100% - 24px); max-height: calc(100% - 24px);
  display: flex; flex-direction: column; border: 1px solid #2a3653; border-radius: 12px; background: #0d1424;
  box-shadow: 0 12px 40px #0006; pointer-events: auto;
}
.panel:has(.body[hidden]) { width: max-content; }
.top-left, .bottom-left { right: auto; left: 12px; }
.bottom-left, .bottom-right { top: calc(100% - 12px); transform: translateY(-100%); }
header { display: flex; align-items: center; gap: 2px; padding: 7px 8px 7px 14px; }
h2 { flex: 1; margin-right: 8px; font-size: 13px; }
h2::before {
  content: ''; display: inline-block; width: 11px; height: 11px; margin: 0 8px -1px 0; border-radius: 50%;
  background: radial-gradient(#34d399 28%, #0d1424 34% 46%, #38bdf8 52%);
}
button {
  width: 28px; height: 28px; border: 0; border-radius: 6px; background: none; --ink: #b4c0d8;
  font: 17px/1 system-ui, sans-serif; cursor: pointer;
}
.worded { width: auto; padding: 0 9px; font-size: 12px; background: #172037; --ink: #e8edf7; }
.worded[aria-pressed=true] { background: #38bdf8; --ink: #0d1424; }
.worded:disabled { --ink: #66738f; cursor: default; }
.buttons { display: flex; gap: 6px; margin-top: 8px; }
code {
  display: block; padding: 6px 8px; border-radius: 6px; background: #172037; user-select: all;
  font: 11px/16px ui-monospace, monospace; white-space: pre-wrap; word-break: break-all;
}
code + ul { margin-top: 6px; }
button:hover { background: #1d2842; }
.body { overflow: auto; overscroll-behavior: contain; }
.figures { display: flex; gap: 6px; padding: 0 12px 12px; --ink: #9aa8c4; }
.figures div { flex: 1; padding: 7px 9px; border-radius: 8px; background: #172037; }
.figures b { display: block; font-size: 19px; line-height: 24px; --ink: var(--tone); }
section { padding: 9px 14px 10px; border-top: 1px solid #1d2842; }
h3 { margin-bottom: 4px; font-size: 10px; letter-spacing: 0.07em; text-transform: uppercase; }
h3, p { --ink: #9aa8c4; }
li { display: flex; gap: 8px; padding: 2px 0; }
li::before { content: ''; flex: none; width: 6px; height: 6px; margin-top: 5px; border-radius: 50%; background: var(--tone); }
li span + span { flex: none; max-width: 70%; white-space: normal; text-align: right; margin-left: auto; --ink: var(--tone); }
.problem span { white-space: normal; overflow-wrap: anywhere; }
`;
