// Layout options, under every spelling that ELK accepts. The engine reads most of them itself.

import type { LayoutOptions } from "../../types/elk-api.js";
import { type Settings, settingsOf } from "../engine.js";
import { OrthopipeError } from "../error.js";
import type { Element } from "./elements.js";
import { ALGORITHMS, ELK_OPTIONS, ELK_PREFIX, OWN_PREFIX, type Target } from "./known.js";

/** Options of the root that describe the graph, and so are not for a stage. */
const OF_INPUT = ["keepSizes", "constrained", "title", "portGroups", "portPairs", "fingerprint", "kept"];

const PRESETS_WITH_POSITIONS = ["route", "hybrid1", "hybrid2"];

/** What the options of the root and of the call ask of a layout. */
export interface Plan {
  settings: Settings;
  /** The options with which the engine gets the root. */
  root: LayoutOptions;
  /** What the elements of each kind have unless they say otherwise. */
  inherited: Record<Exclude<Target, "EDGES">, LayoutOptions>;
  hasFlow: boolean;
  usesPositions: boolean;
  isInteractive: boolean;
  warnings: string[];
}

function names(key: string, id: string): boolean {
  return `.${ELK_PREFIX}${id}`.endsWith(`.${key}`) || key === `de.cau.cs.kieler.${id}`;
}

/** The value of ELK's option `id`. Of several spellings, the last counts. */
export function option(options: LayoutOptions, id: string): string | undefined {
  return Object.entries(options)
    .filter(([key]) => names(key, id))
    .pop()?.[1]
    .trim();
}

/** The value of an option that is one of a few words, or a switch, in capitals. */
export function constant(options: LayoutOptions, id: string): string | undefined {
  return option(options, id)?.toUpperCase();
}

export function without(options: LayoutOptions, ...ids: string[]): LayoutOptions {
  return filtered(options, (key) => !ids.some((id) => names(key, id)));
}

export function filtered(options: LayoutOptions, isKept: (key: string) => boolean): LayoutOptions {
  return Object.fromEntries(Object.entries(options).filter(([key]) => isKept(key)));
}

/** One table of text, in which the entries of later `tables` come last. Values that are no options are left out. */
export function merged(...tables: unknown[]): LayoutOptions {
  const options = new Map<string, string>();
  for (const [key, value] of tables.flatMap((table) =>
    Object.entries<unknown>((table ?? {}) as Record<string, unknown>),
  )) {
    if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") {
      options.delete(key);
      options.set(key, String(value));
    }
  }
  return Object.fromEntries(options);
}

/** An array or an object among `layoutOptions` stands for its JSON. Among `properties` it is the caller's own data. */
export function ownOptions({ properties, layoutOptions }: Element): LayoutOptions {
  const written = Object.entries<unknown>(layoutOptions ?? {}).map(([key, value]) => {
    try {
      return [key, typeof value === "object" && value !== null ? JSON.stringify(value) : value];
    } catch {
      throw new OrthopipeError({ kind: "option", message: `the value of \`${key}\` must be text or plain data` });
    }
  });
  return merged(properties, Object.fromEntries(written));
}

export function planOf(ofCall: LayoutOptions, ofRoot: LayoutOptions): Plan {
  const all = merged({ "elk.padding": "12", [`${OWN_PREFIX}keepSizes`]: true }, ofCall, ofRoot);
  const asked = option(all, "algorithm") ?? "";
  const algorithm = asked.split(".").pop() || "layered";
  const style = ALGORITHMS.get(algorithm);
  if (!style) {
    const message = `unknown layout algorithm \`${asked}\`; expected one of ${[...ALGORITHMS.keys()].join(", ")}`;
    throw new OrthopipeError({ kind: "option", message });
  }

  const isForStage = (key: string): boolean =>
    key.startsWith(OWN_PREFIX) && !OF_INPUT.includes(key.slice(OWN_PREFIX.length));
  const own = Object.entries(filtered(all, isForStage)).map(([key, value]) => [key.slice(OWN_PREFIX.length), value]);
  const { preset = style === "spread" ? "hybrid1" : "auto", ...ofStages } = Object.fromEntries(own) as LayoutOptions;
  // As in ELK, a value that makes no sense is overlooked.
  const [aspect, seed] = [parseFloat(option(all, "aspectRatio") ?? ""), Number(option(all, "randomSeed"))];
  const ofElk = {
    aspect: Number.isFinite(aspect) && aspect > 0 ? aspect : undefined,
    seed: Number.isSafeInteger(seed) && seed > 0 ? seed : undefined,
  };

  const hasFlow = style === "flow";
  const root = without(
    filtered(all, (key) => !isForStage(key)),
    "algorithm",
    "aspectRatio",
    "randomSeed",
    "interactive",
  );
  const takesOver = (target: Target): LayoutOptions =>
    filtered(ofCall, (key) => ELK_OPTIONS.some(([id, , targets]) => targets[0] === target && names(key, id)));
  // The other options of parents hold for the whole drawing, so the root's are enough.
  const ofParents = filtered(ofCall, (key) =>
    ["direction", "padding", "hierarchyHandling"].some((id) => names(key, id)),
  );
  return {
    settings: settingsOf(preset, { ...ofElk, ...ofStages }),
    root: merged(
      hasFlow ? root : without(root, "direction"),
      (hasFlow || style === "fixed") && { "elk.algorithm": algorithm },
    ),
    inherited: {
      PARENTS: ofParents,
      NODES: takesOver("NODES"),
      PORTS: takesOver("PORTS"),
      LABELS: takesOver("LABELS"),
    },
    hasFlow,
    usesPositions:
      style === "fixed" || PRESETS_WITH_POSITIONS.includes(preset) || ofStages.with?.startsWith("given") === true,
    isInteractive: constant(all, "interactive") === "TRUE",
    warnings: style === "compact" ? [`the algorithm \`${algorithm}\` is drawn as the compact orthogonal layout`] : [],
  };
}
