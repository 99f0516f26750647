// What comes in and goes out: dropped files, downloads and links.

import { deflateSync, gunzipSync, inflateSync, strFromU8, strToU8 } from "fflate/browser";

/** All that a link holds. */
export interface Shared {
  text: string;
  name: string;
  preset: string;
  layout: string;
}

/** The part of an address behind `#`, which no server gets to see. */
export function toFragment({ text, ...choices }: Shared): string {
  const packed = btoa(strFromU8(deflateSync(strToU8(text)), true))
    .replace(/\+/g, "-")
    .replace(/\//g, "_")
    .replace(/=/g, "");
  return `#${new URLSearchParams([...Object.entries(choices).filter(([, value]) => value), ["text", packed]]).toString()}`;
}

/** Throws if the link was cut short. */
export function fromFragment(fragment: string): Shared | undefined {
  const {
    text,
    name = "graph",
    preset = "auto",
    layout = "",
  } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (text === undefined) return undefined;
  const packed = strToU8(atob(text.replace(/-/g, "+").replace(/_/g, "/")), true);
  return { text: strFromU8(inflateSync(packed)), name, preset, layout };
}

export async function textOf(file: File): Promise<string> {
  const raw = new Uint8Array(await file.arrayBuffer());
  const mark = (bytes: Uint8Array): number => ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const bytes = mark(raw) === 0x1f8b ? gunzipSync(raw) : raw;
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[mark(bytes)] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export async function pngOf(svg: string): Promise<Blob> {
  // Browsers refuse a canvas much larger than this.
  const MOST_DOTS = 16e6;
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(2, Math.sqrt(MOST_DOTS / (image.width * image.height)));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export function save(content: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}
