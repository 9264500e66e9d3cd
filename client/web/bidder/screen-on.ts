import { useEffect } from "preact/hooks";

/** Keeps the screen on for as long as it is shown. Only a secure page may; elsewhere she is simply told to. */
export function ScreenOn(): null {
  useEffect(() => {
    let lock: Promise<WakeLockSentinel | undefined> = Promise.resolve(undefined);
    const take = (): void => {
      lock = lock.then((held) =>
        document.hidden || (held && !held.released)
          ? held
          : navigator.wakeLock?.request("screen").catch(() => undefined),
      );
    };
    // A browser takes the lock away when the page is hidden, and some grant it only after a tap.
    const chances = ["visibilitychange", "click"];
    for (const event of chances) document.addEventListener(event, take);
    take();
    return () => {
      for (const event of chances) document.removeEventListener(event, take);
      void lock.then((held) => held?.release());
    };
  }, []);
  return null;
}
