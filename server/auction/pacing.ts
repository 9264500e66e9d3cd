const SLICE_MS = 5;

let waiting: (() => void)[] = [];
let scheduled = false;

async function drain(): Promise<void> {
  const until = performance.now() + SLICE_MS;
  let served = 0;
  do {
    waiting[served++]();
    // Lets all that the waiter does next run before the time is read again.
    await new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
  } while (served < waiting.length && performance.now() < until);
  waiting = waiting.slice(served);
  scheduled = waiting.length > 0;
  if (scheduled) setImmediate(drain);
}

/**
 * Resolves in order of arrival, a few milliseconds' worth of work per turn of the event loop. However many auctions
 * are busy, the loop then keeps coming round to sockets, timers and health checks.
 */
export function ownTurn(): Promise<void> {
  if (!scheduled) setImmediate(drain);
  scheduled = true;
  return new Promise((resolve) => waiting.push(resolve));
}
