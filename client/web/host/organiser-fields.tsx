import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { photoPath } from "../../../shared/protocol/links.js";
import { type Organiser, organiserSchema } from "../../../shared/protocol/organiser.js";
import { sentence, useAction } from "../common/api.js";
import { Button, Field, Form } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Notice } from "../common/layout.js";
import type { HostProps } from "./hosting.js";
import { PhotoSlot } from "./photo-slot.js";

const FIELDS = ["name", "contact", "howToPay", "paymentLink"] as const;
export type OrganiserDraft = Partial<Record<(typeof FIELDS)[number], string>>;

/** No organiser while a field is at fault. Mail gives times in this browser's zone. */
export function readOrganiser(draft: OrganiserDraft): { organiser?: Organiser; faults: Map<unknown, string> } {
  const filled = FIELDS.flatMap((field) => (draft[field]?.trim() ? [[field, draft[field]]] : []));
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const { data, error } = organiserSchema.safeParse({ ...Object.fromEntries(filled), timeZone });
  return { organiser: data, faults: new Map(error?.issues.map(({ path, message }) => [path[0], sentence(message)])) };
}

interface Props {
  draft: OrganiserDraft;
  onChange(draft: OrganiserDraft): void;
  /** People pay her. */
  sells: boolean;
}

export function OrganiserFields({ draft, onChange, sells }: Props): JSX.Element {
  const { faults } = readOrganiser(draft);
  const field = (which: keyof OrganiserDraft): Pick<Parameters<typeof Field>[0], "value" | "fault" | "onInput"> => ({
    value: draft[which] ?? "",
    fault: faults.get(which),
    onInput: (text) => onChange({ ...draft, [which]: text }),
  });
  return (
    <div class="columns">
      <Field label="Organiser" placeholder={sells ? "Your club or school" : "Your firm"} {...field("name")} />
      <Field label="Contact" hint="An email address or a phone number, for questions." {...field("contact")} />
      {sells && (
        <>
          <Field
            kind="lines"
            rows={3}
            label="How to pay and collect"
            hint="Winners get this on their page, slip and mail, with a reference for their payment."
            {...field("howToPay")}
          />
          <Field
            label="Payment link"
            placeholder="https://"
            hint="Optional. {amount} and {reference} in it are filled in for each winner."
            {...field("paymentLink")}
          />
        </>
      )}
    </div>
  );
}

function OrganiserForm({ auction, hosting }: HostProps): JSX.Element {
  const { logo, showsUnbid } = auction.organiser ?? {};
  const [draft, setDraft] = useState<OrganiserDraft>(auction.organiser ?? {});
  const [saved, setSaved] = useState<OrganiserDraft>();
  const action = useAction();
  const save = async (): Promise<void> => {
    const { organiser } = readOrganiser(draft);
    if (!organiser) return;
    await hosting.send("POST", "/organiser", { ...organiser, showsUnbid });
    setSaved(draft);
  };
  return (
    <Form onSubmit={() => action.run(save)}>
      <OrganiserFields draft={draft} onChange={setDraft} sells={auction.side !== "buy"} />
      <div class="row logo-slot">
        <PhotoSlot
          noun="logo"
          src={logo && photoPath(auction.id, logo)}
          longestSide={320}
          onPhoto={(photo) => hosting.send("POST", "/logo", photo)}
        />
        {logo && (
          <Button look="danger" onClick={() => action.run(() => hosting.send("DELETE", "/logo"))}>
            Remove the logo
          </Button>
        )}
      </div>
      <Notice tone="error">{action.fault}</Notice>
      <div class="row">
        <Button disabled={action.busy}>Save these details</Button>
        <span role="status">{saved === draft && "Saved."}</span>
      </div>
    </Form>
  );
}

export function OrganiserCard(props: HostProps): JSX.Element {
  return (
    <Fold
      title={props.auction.side === "buy" ? "Your name, logo and contact" : "Your name and logo, and how winners pay"}
    >
      <OrganiserForm {...props} />
    </Fold>
  );
}
