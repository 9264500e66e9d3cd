import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import type { Mechanism } from "../../../shared/protocol/settings.js";
import type { Phase } from "../../../shared/protocol/views.js";
import type { Connection } from "../../bidder/channel.js";
import icon from "../icon.svg";

interface Parent {
  children?: ComponentChildren;
}

export function Page({
  title,
  look = "",
  brand,
  aside,
  children,
}: Parent & {
  title: string;
  look?: "narrow" | "projector" | "";
  brand?: ComponentChildren;
  aside?: ComponentChildren;
}): JSX.Element {
  useEffect(() => {
    document.title = `${title} · Lotwise`;
  }, [title]);
  return (
    <div class={look}>
      <header class="masthead">
        {brand ?? (
          <span class="brand">
            <img src={icon} alt="" width="26" height="26" /> Lotwise
          </span>
        )}
        {aside}
      </header>
      <main>
        <h1>{title}</h1>
        {children}
      </main>
    </div>
  );
}

/** A `featured` card is the page's main matter. It takes the focus if the control that had it has gone. */
export function Card({
  title,
  featured,
  aside,
  children,
}: Parent & { title: string; featured?: boolean; aside?: ComponentChildren }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (!featured || document.activeElement !== document.body || !navigator.userActivation?.hasBeenActive) return;
    heading.current?.focus({ preventScroll: true });
    if (scrollY > 0) heading.current?.scrollIntoView({ block: "center" });
  }, [featured, title]);
  return (
    <section class={featured ? "card featured" : "card"}>
      <div class="row apart">
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

export function Notice({
  tone = "",
  pinned,
  children,
}: Parent & { tone?: "warning" | "error" | ""; pinned?: boolean }): JSX.Element | null {
  if (!children) return null;
  return (
    <div class={`notice ${tone} ${pinned ? "pinned" : ""}`} role={tone === "error" ? "alert" : "status"}>
      {children}
    </div>
  );
}

export function Pill({ tone = "", children }: Parent & { tone?: "good" | "warning" | "" }): JSX.Element {
  return <span class={`pill ${tone}`}>{children}</span>;
}

export function Stats({ figures }: { figures: [label: string, value: ComponentChildren][] }): JSX.Element {
  return (
    <dl class="stats">
      {figures.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A long list that the keyboard can scroll too. */
export function Scroll({ label, children }: Parent & { label: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must be reachable by keyboard
    <section class="scroll" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

const STEP_OF: Record<Phase, number> = { lobby: 0, bidding: 1, drawing: 2, settling: 2, finished: 3, cancelled: -1 };

export function Steps({
  phase,
  first,
  second = "Bidding",
  mechanism,
}: {
  phase: Phase;
  first: string;
  second?: string;
  mechanism: Mechanism;
}): JSX.Element | null {
  if (phase === "cancelled") return null;
  const steps = [first, second, rulesOf({ mechanism }).words.lastStep, "Result"];
  return (
    <>
      <ol class="steps" aria-label="Progress">
        {steps.map((step, at) => (
          <li
            key={step}
            class={at <= STEP_OF[phase] ? "reached" : ""}
            aria-current={at === STEP_OF[phase] ? "step" : undefined}
          >
            {step}
          </li>
        ))}
      </ol>
      <p class="unseen" role="status">
        Now: {steps[STEP_OF[phase]]}
      </p>
    </>
  );
}

export function Reconnecting({ connection }: { connection: Connection }): JSX.Element {
  return (
    <Notice tone="warning" pinned>
      {connection === "reconnecting" && "The connection is lost. Reconnecting… Nothing that you did is lost."}
    </Notice>
  );
}

export function Loading(): JSX.Element {
  return (
    <Page title="One moment" look="narrow">
      <p class="empty pulse" role="status">
        Connecting to the auction…
      </p>
    </Page>
  );
}

export function DeadEnd({ title, cause, children }: Parent & { title: string; cause: string }): JSX.Element {
  return (
    <Page title={title} look="narrow">
      <Notice tone="error">{cause}</Notice>
      {children}
    </Page>
  );
}
