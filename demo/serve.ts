import { type Demo, startDemo } from './server/demo.js';

let demo: Demo | undefined;
let interrupted = false;

// Handled from the first moment, because a process that a signal kills leaves its collector running.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => {
    interrupted = true;
    if (demo) void demo.collector.stop();
    else process.exit();
  });
}

console.log('Bringing the simulated site up to date…');
try {
  demo = await startDemo({ dataDir: '.seenkit/demo', port: 5173, collectorPort: 8787, simulate: true });
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}

console.log(`
  Demo shop        ${demo.url}
  Script-tag page  ${demo.url}demo/plain.html
  Dashboard        ${demo.links.shop}

  The site "simulated" has made-up traffic, so that every report has figures:
  Simulated month  ${demo.links.simulatedMonth}
  A closed bill    ${demo.links.simulatedStatement}

  Events are stored in .seenkit/demo. Press Ctrl+C to stop.
`);

await demo.collector.ended;
if (!interrupted) console.error('The collector stopped, so the demo stops too.');
process.exit(interrupted ? 0 : 1);
