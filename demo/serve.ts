import { startDemo } from './server/demo.js';

const demo = await startDemo({ dataDir: '.seenkit/demo', port: 5173, collectorPort: 8787 }).catch(
  (error: Error) => {
    console.error(error.message);
    process.exit(1);
  },
);

console.log(`
  Demo shop        ${demo.url}
  Script-tag page  ${demo.url}demo/plain.html
  Dashboard        ${demo.dashboardUrl}

  Events are stored in .seenkit/demo. Press Ctrl+C to stop.
`);

let interrupted = false;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => {
    interrupted = true;
    void demo.collector.stop();
  });
}

await demo.collector.ended;
if (!interrupted) console.error('The collector stopped, so the demo stops too.');
process.exit(interrupted ? 0 : 1);
