import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";

interface ButtonProps {
  look?: "primary" | "quiet" | "danger";
  /** Without it, the button submits its form. */
  onClick?(): void;
  disabled?: boolean;
  /** For screen readers, where the text alone would not tell one such button from another. */
  label?: string;
  children: ComponentChildren;
}

export function Button({ look, onClick, disabled, label, children }: ButtonProps): JSX.Element {
  return (
    <button
      type={onClick ? "button" : "submit"}
      class={`button ${look ?? ""}`}
      onClick={onClick}
      disabled={disabled}
      aria-label={label}
    >
      {children}
    </button>
  );
}

export function Form({
  onSubmit,
  look = "stack",
  children,
}: {
  onSubmit(): void;
  look?: string;
  children: ComponentChildren;
}): JSX.Element {
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
    const form = event.currentTarget as HTMLFormElement;
    requestAnimationFrame(() => form.querySelector<HTMLElement>("[aria-invalid=true]")?.focus());
  };
  return (
    <form class={look} onSubmit={submit} noValidate>
      {children}
    </form>
  );
}

interface FieldProps {
  label: string;
  value: string;
  onInput(value: string): void;
  hint?: string;
  fault?: string;
  placeholder?: string;
  /** `amount` puts a number beside its label; `cell` is a number under a column's heading; `lines` is a text area; `moment` is a day and time. */
  kind?: "amount" | "number" | "cell" | "lines" | "moment" | "email";
  /** Of a text area. */
  rows?: number;
  /** The label is for screen readers alone. */
  unlabelled?: boolean;
}

export function Field({
  label,
  value,
  onInput,
  hint,
  fault,
  placeholder,
  kind,
  rows = 6,
  unlabelled,
}: FieldProps): JSX.Element {
  const id = useId();
  const shared = {
    id,
    value,
    placeholder,
    onInput: (event: Event) => onInput((event.currentTarget as HTMLInputElement).value),
    "aria-invalid": fault ? true : undefined,
    "aria-describedby": fault || hint ? `${id}-note` : undefined,
  };
  return (
    <div class={kind === "amount" ? "field inline" : "field"}>
      <label for={id} class={unlabelled || kind === "cell" ? "unseen" : undefined}>
        {label}
      </label>
      {/* Not type="number": that refuses a decimal comma in many browsers. */}
      {kind === "lines" ? (
        <textarea rows={rows} {...shared} />
      ) : kind === "moment" ? (
        <input type="datetime-local" {...shared} />
      ) : kind === "email" ? (
        <input
          type="text"
          inputMode="email"
          autocomplete="email"
          autocapitalize="none"
          spellcheck={false}
          {...shared}
        />
      ) : (
        <input type="text" autocomplete="off" inputMode={kind && "decimal"} {...shared} />
      )}
      {(fault || hint) && (
        <p id={`${id}-note`} class={fault ? "fault" : "muted small"}>
          {fault || hint}
        </p>
      )}
    </div>
  );
}

interface OptionsProps<T extends string> {
  label: string;
  value: T | undefined;
  options: readonly { value: T; title: string; notes?: readonly string[] }[];
  onChange(value: NoInfer<T>): void;
}

export function Choices<T extends string>({ label, value, options, onChange }: OptionsProps<T>): JSX.Element {
  const name = useId();
  return (
    <fieldset>
      <legend>{label}</legend>
      <div class="choices">
        {options.map((option) => (
          <label class="choice" key={option.value}>
            <input type="radio" name={name} checked={option.value === value} onChange={() => onChange(option.value)} />
            <span>
              <strong>{option.title}</strong>
              {option.notes?.map((note) => (
                <span class="muted small" key={note}>
                  {note}
                </span>
              ))}
            </span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function Select<T extends string>({
  label,
  value,
  options,
  hint,
  onChange,
}: OptionsProps<T> & { hint?: string }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        aria-describedby={hint && `${id}-note`}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value as T)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.title}
          </option>
        ))}
      </select>
      {hint && (
        <p id={`${id}-note`} class="muted small">
          {hint}
        </p>
      )}
    </div>
  );
}

export function Toggle({
  checked,
  onChange,
  children,
}: {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="toggle">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

const MANY_LOTS = 20;

/** Narrows a long list of lots by name. The search box appears only when there are many. */
export function useLotSearch<T extends { name: string }>(lots: readonly T[]): [JSX.Element | false, T[]] {
  const [wanted, setWanted] = useState("");
  const box = lots.length > MANY_LOTS && <Field label="Find a lot" value={wanted} onInput={setWanted} />;
  return [box, lots.filter(({ name }) => name.toLowerCase().includes(wanted.trim().toLowerCase()))];
}

/** With `onFiles` it takes several at once. */
export function FileDrop({
  hint,
  onFile,
  onFiles,
}: {
  hint: string;
  onFile?(file: File): void;
  onFiles?(files: File[]): void;
}): JSX.Element {
  const take = (files: FileList | null | undefined): void => {
    if (!files?.[0]) return;
    onFile?.(files[0]);
    onFiles?.([...files]);
  };
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    take(event.dataTransfer?.files);
  };
  const choose = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    take(currentTarget.files);
    // So that the same file, once mended, can be chosen again.
    currentTarget.value = "";
  };
  return (
    <label class="drop" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <span class="button">{onFiles ? "Choose files" : "Choose a file"}</span>
      <span class="muted small">
        or drop {onFiles ? "them" : "it"} here. {hint}
      </span>
      <input type="file" multiple={Boolean(onFiles)} class="unseen" onChange={choose} />
    </label>
  );
}

/** `Date.now()`, and a new render every so often. */
export function useNow(everyMs: number): number {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick((tick) => tick + 1), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return Date.now();
}

/** Minutes and seconds until `deadline`, as `Date.now()` counts. */
export function Countdown({ deadline }: { deadline: number }): JSX.Element {
  const seconds = Math.max(0, Math.ceil((deadline - useNow(500)) / 1000));
  return <span role="timer">{`${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`}</span>;
}
