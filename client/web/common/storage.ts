import { useCallback, useState } from "preact/hooks";

const PREFIX = "lotwise:";
/** Stands in where the browser refuses to store. */
const fallback = new Map<string, unknown>();

export function recall<T>(key: string): T | undefined {
  if (fallback.has(key)) return fallback.get(key) as T;
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function keep(key: string, value: unknown): void {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    fallback.set(key, value);
  }
}

/** False once something could not be stored, and so would not survive a reload. */
export function isKeeping(): boolean {
  return fallback.size === 0;
}

/** State that survives a reload. A change is stored at once, not at the next render. */
export function useKept<T extends object>(
  key: string,
  initial: () => T,
): [T, (change: Partial<T> | ((before: T) => Partial<T>)) => void] {
  const [box] = useState(() => ({ value: { ...initial(), ...recall<T>(key) } }));
  const [, setShown] = useState(box.value);
  const update = useCallback(
    (change: Partial<T> | ((before: T) => Partial<T>)): void => {
      box.value = { ...box.value, ...(typeof change === "function" ? change(box.value) : change) };
      keep(key, box.value);
      setShown(box.value);
    },
    [key, box],
  );
  return [box.value, update];
}
