import type { BatchContext } from '../protocol/events.js';
import type { Hub } from './hub.js';
import type { Settings } from './options.js';
import { VERSION } from './version.js';

const LOW_BATTERY_LEVEL = 0.2;
const FRUGAL_INTERVAL_FACTOR = 5;

interface Battery {
  level: number;
  charging: boolean;
}

interface DeviceNavigator extends Navigator {
  connection?: { saveData?: boolean; type?: string; effectiveType?: string };
  getBattery?(): Promise<Battery>;
}

/** Makes a function that gives the settings that depend on the device's present state. */
export function watchDevice(
  hub: Hub,
  settings: Settings,
): () => { context: BatchContext; flushInterval: number } {
  const device: DeviceNavigator = navigator;
  let battery: Battery | undefined;
  let viewport: string | undefined;
  device.getBattery?.().then(
    (status) => {
      battery = status;
    },
    () => {},
  );
  hub.listen(window, 'resize', () => {
    viewport = undefined;
  });

  return () => {
    const { connection, language } = device;
    const isFrugal =
      connection?.saveData || (battery && !battery.charging && battery.level <= LOW_BATTERY_LEVEL);
    // Kept between resizes, because reading it can force a layout.
    viewport ??= `${innerWidth}x${innerHeight}`;
    return {
      flushInterval: settings.flushInterval * (isFrugal ? FRUGAL_INTERVAL_FACTOR : 1),
      context: {
        sdk: VERSION,
        appName: settings.appName,
        appVersion: settings.appVersion,
        language,
        screen: `${screen.width}x${screen.height}`,
        viewport,
        connection: connection?.type ?? connection?.effectiveType,
      },
    };
  };
}
