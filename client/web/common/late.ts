import { useEffect, useState } from "preact/hooks";
import { useAction } from "./api.js";

/** What `load` brings, once it has come. It is called once. */
export function useLate<T>(load: () => Promise<T>): { loaded?: T; fault: string } {
  const [loaded, setLoaded] = useState<T>();
  const { run, fault } = useAction();
  useEffect(() => run(() => load().then(setLoaded)), []);
  return { loaded, fault };
}
