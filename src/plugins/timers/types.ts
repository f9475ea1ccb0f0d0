import type { Properties } from '../../protocol/events.js';

export interface TimersOptions {
  /** Log a load time and a view time for each page and route. Default on. */
  autoTimers?: boolean;
  /** Sample memory and long frames while a timer runs. Default off. */
  sampling?: boolean;
  /** Milliseconds between memory samples. Default 1000. */
  sampleInterval?: number;
}

/** Calls that come out of order, or after `submit` or `carry`, do nothing. */
export interface Timer {
  start(): Timer;
  /** Marks the moment at which the visitor could act. The first call counts. */
  interactive(): Timer;
  /** Adds fields such as `{ cartValue: 99.99 }`, which become the event's `properties`. */
  setFields(fields: Properties): Timer;
  end(): Timer;
  /** Ends the timer if it still runs, and logs it. */
  submit(): void;
  /** Hands the running timer to `resumeTimer` on a later page. Returns whether it could be stored. */
  carry(): boolean;
}

export interface UserAction {
  /** Opens a child action. */
  enterAction(name: string): UserAction;
  /** Closes the action and its open children. Nothing is logged until the outermost action closes. */
  leaveAction(): void;
  reportEvent(name: string): void;
  reportValue(name: string, value: number | string): void;
  /** Logged at once, whether or not the action is ever closed. */
  reportError(error: unknown, properties?: Properties): void;
}

/** The `report` calls go to the action that was entered last and is still open, or else stand alone. */
export interface TimersApi extends Pick<UserAction, 'reportEvent' | 'reportValue' | 'reportError'> {
  createTimer(pageName: string, trafficSegment?: string): Timer;
  /** Creates a timer and starts it. */
  startTimer(pageName: string, trafficSegment?: string): Timer;
  /** Takes over a timer that an earlier page in this tab carried, if there is one. */
  resumeTimer(pageName: string): Timer | undefined;
  /** Opens an outermost action. */
  enterAction(name: string): UserAction;
  /** Closes the action that was entered last and is still open. */
  leaveAction(): void;
}
