import { invalidInput } from "../../basics/errors.js";
import { quote } from "../../basics/text.js";

/** Node 20 decodes Windows-1252 as Latin-1, which has control characters in place of these. */
const WINDOWS_1252_FROM_0X80 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

export function windows1252(byte: number): string {
  return WINDOWS_1252_FROM_0X80[byte - 0x80] ?? String.fromCharCode(byte);
}

/** The runtime's `TextDecoder`, or one like it. */
export type Decoder = new (
  label: string,
  options: { fatal: boolean },
) => { encoding: string; decode(bytes: Uint8Array): string };

/** Nothing, if `bytes` are not valid in this encoding. */
export function decodeAs(label: string, bytes: Uint8Array, Using: Decoder = TextDecoder): string | undefined {
  try {
    const decoder = new Using(label, { fatal: true });
    const text = decoder.decode(bytes);
    if (decoder.encoding !== "windows-1252") return text;
    return text.replace(/[\u0080-\u009f]/g, (mark) => windows1252(mark.charCodeAt(0)));
  } catch (error) {
    if (error instanceof RangeError) throw invalidInput(`${quote(label)} is not an encoding that Lotwise knows`);
    return undefined;
  }
}
