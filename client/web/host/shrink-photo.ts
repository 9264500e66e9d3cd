import { LIMITS } from "../../../shared/basics/limits.js";
import { quote } from "../../../shared/basics/text.js";

/** Pixels along the longer side: sharp on a phone, and a few hundred kB. */
const LONGEST_SIDE = 1280;
const LARGEST_FILE_MIB = 50;

/** A small JPEG of the picture. Drawing it anew also drops what a camera adds, such as where it was taken. */
export async function shrinkPhoto(file: File, longestSide = LONGEST_SIDE): Promise<Blob> {
  if (file.size > LARGEST_FILE_MIB * 2 ** 20)
    throw new Error(`${quote(file.name)} is larger than ${LARGEST_FILE_MIB} MiB. Choose a smaller photo`);
  const picture = await createImageBitmap(file).catch(() => {
    throw new Error(`${quote(file.name)} is not a picture that this browser can open. Save it as JPEG or PNG`);
  });
  const scale = Math.min(1, longestSide / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * scale)));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  if (context) {
    // JPEG has no transparency, and would turn it black.
    Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" });
    context.fillRect(0, 0, width, height);
    context.drawImage(picture, 0, 0, width, height);
  }
  picture.close();
  const photo = context && (await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.82)));
  if (!photo || photo.size > LIMITS.photoBytes)
    throw new Error(`this browser could not shrink ${quote(file.name)}. Choose a smaller photo`);
  return photo;
}
