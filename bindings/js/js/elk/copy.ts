// Makes the graph that the engine reads. It holds only what layout needs, since the caller's own fields may be
// anything: functions, DOM nodes, cycles.

import type { LayoutOptions } from "../../types/elk-api.js";
import { badInput } from "../error.js";
import { type Element, type Id, type Original, SPECK } from "./elements.js";
import { hasFixedPorts, joinTwins } from "./fixed-ports.js";
import { type Plan, merged, option, without } from "./options.js";

type List = "children" | "ports" | "edges" | "labels";

function listed(owner: Element, key: List): Element[] {
  const list: unknown = owner[key] ?? [];
  if (Array.isArray(list) && list.every((item) => typeof item === "object" && item !== null)) return list as Element[];
  throw badInput(`\`${key}\` of ${JSON.stringify(owner.id ?? "the graph")} must be an array of objects`);
}

export function ownOptions(element: Element): LayoutOptions {
  return merged(element.properties, element.layoutOptions);
}

/** As in elkjs, NaN stands for no number. The engine refuses other nonsense, which JSON must not turn into null. */
function number(value: unknown): number | undefined {
  if (value === undefined || value === null || Number.isNaN(value)) return undefined;
  return (typeof value === "number" && !Number.isFinite(value) ? String(value) : value) as number;
}

export class Copy {
  readonly graph: Element;
  readonly originals: Original[] = [];
  readonly warnings: string[] = [];
  /** The node that each id means: as in elkjs, the last that has it. */
  private readonly meant = new Map<string, Element>();
  private readonly taken = new Set<string>();

  /** Without `isDrawn`, the positions and routes that `root` may have from an earlier layout are left out. */
  constructor(
    root: Element,
    private readonly plan: Plan,
    private readonly isDrawn: boolean,
  ) {
    this.collectIds(root);
    // The root has no box, so each of its ports becomes a small one.
    const ports = listed(root, "ports").map((port) => this.node(port, root, false));
    const { children = [], edges } = this.contents(root, plan.root, false);
    const id = this.unusedId("root");
    this.graph = { ...this.element(root, plan.root), id, children: [...children, ...ports], edges };
    // An edge may name the root as its container.
    for (const edge of edges ?? []) if (edge.container === root.id) edge.container = id;
    joinTwins(this.graph);
  }

  private collectIds(parent: Element): void {
    for (const child of listed(parent, "children")) {
      this.meant.set(String(child.id), child);
      this.collectIds(child);
    }
  }

  private unusedId(wanted: string): string {
    let id = wanted;
    for (let count = 2; this.meant.has(id) || this.taken.has(id); count++) id = `${wanted} (${String(count)})`;
    this.taken.add(id);
    return id;
  }

  private element(element: Element, options: LayoutOptions, more: Partial<Original> = {}): Element {
    return { original: this.originals.push({ element, options, ...more }) - 1, id: element.id, layoutOptions: options };
  }

  private shape(element: Element, options: LayoutOptions, hasPosition: boolean, more?: Partial<Original>): Element {
    const position = hasPosition && { x: number(element.x), y: number(element.y) };
    return {
      ...this.element(element, options, more),
      ...position,
      width: number(element.width),
      height: number(element.height),
    };
  }

  private contents(parent: Element, options: LayoutOptions, isIncluded: boolean): Pick<Element, "children" | "edges"> {
    const handling = option(options, "hierarchyHandling")?.toUpperCase();
    const includes = handling === "INCLUDE_CHILDREN" || (isIncluded && handling !== "SEPARATE_CHILDREN");
    return {
      children: listed(parent, "children").map((child) => this.node(child, parent, includes)),
      edges: listed(parent, "edges").flatMap((edge) => this.edges(edge, parent)),
    };
  }

  /** `isIncluded` tells whether ELK would lay out its children together with its parent's. */
  private node(node: Element, parent: Element, isIncluded: boolean): Element {
    if (typeof node.id !== "string" && typeof node.id !== "number") {
      throw badInput(`a node in ${JSON.stringify(parent.id ?? "the graph")} has no \`id\``);
    }
    const { inherited, hasFlow } = this.plan;
    const isGroup = listed(node, "children").length > 0;
    const ofParents = isGroup && (isIncluded ? without(inherited.PARENTS, "direction") : inherited.PARENTS);
    const all = merged(inherited.NODES, ofParents, ownOptions(node));
    const options = hasFlow ? all : without(all, "algorithm", "direction");
    const isPinned = options["orthopipe.pin"] === "true" || option(options, "stress.fixed")?.toLowerCase() === "true";
    // A pin inside a group counts from where the group is.
    const copy = this.shape(node, options, this.isDrawn || isPinned || isGroup);
    const meant = this.meant.get(String(node.id));
    if (meant && meant !== node) {
      copy.id = this.unusedId(String(node.id));
      this.warnings.push(`several nodes have the id ${JSON.stringify(node.id)}; edges end at the last`);
    }
    for (const side of ["width", "height"] as const) {
      // A group's size follows from its content, unless the positions of its ports depend on it.
      if (isGroup && !this.isDrawn && !hasFixedPorts(options)) copy[side] = undefined;
      if (!isGroup && copy[side] === 0 && !option(options, "nodeSize.constraints")) copy[side] = SPECK;
    }
    const isPlacedByCaller = !isGroup && !option(options, "nodeLabels.placement");
    copy.labels = listed(node, "labels").map((label) => this.label(label, isPlacedByCaller ? node : undefined));
    copy.ports = listed(node, "ports").map((port) => ({
      ...this.shape(port, merged(inherited.PORTS, ownOptions(port)), true),
      labels: listed(port, "labels").map((label) => this.label(label)),
    }));
    return { ...copy, ...this.contents(node, options, isIncluded) };
  }

  /** ELK leaves a label of `box` where it is, unless an option places it. One outside the box gets room on that side. */
  private label(label: Element, box?: Element): Element {
    const options = merged(this.plan.inherited.LABELS, ownOptions(label));
    const stays = box && !option(options, "nodeLabels.placement") && Boolean(number(label.x) || number(label.y));
    if (stays) {
      const third = (at: "x" | "y", side: "width" | "height"): number => {
        const middle = (Number(label[at]) || 0) + (Number(label[side]) || 0) / 2;
        return Number(middle >= 0) + Number(middle > (box[side] ?? Infinity));
      };
      const [across, down] = [
        ["LEFT", "CENTER", "RIGHT"][third("x", "width")],
        ["TOP", "CENTER", "BOTTOM"][third("y", "height")],
      ];
      if (across !== down) options["elk.nodeLabels.placement"] = `OUTSIDE H_${String(across)} V_${String(down)}`;
    }
    const text: unknown = label.text;
    const isText = typeof text === "string" || typeof text === "number";
    return { ...this.shape(label, options, this.isDrawn, { stays }), text: isText ? String(text) : "" };
  }

  /** An edge of several sources or targets becomes one for each pair. */
  private edges(edge: Element, listedIn: Element): Element[] {
    const ends = (many: unknown, node?: Id, port?: Id): (Id | undefined)[] =>
      Array.isArray(many) && many.length > 0 ? (many as Id[]) : [port === "" ? node : (port ?? node)];
    const [sources, targets] = [
      ends(edge.sources, edge.source, edge.sourcePort),
      ends(edge.targets, edge.target, edge.targetPort),
    ];
    const pairs = sources.flatMap((source) => targets.map((target): Original["ends"] => [source, target]));
    return pairs.map((pair, at) => {
      const [source, target] = pair ?? [];
      if (source === undefined || target === undefined) {
        throw badInput(
          `edge ${JSON.stringify(edge.id ?? "")} needs \`sources\` and \`targets\`, which are arrays of ids`,
        );
      }
      return {
        ...this.element(edge, ownOptions(edge), { listedIn, ends: pair }),
        // In the older form the ids of ports need only be unique at their node.
        ...(edge.sources ? { sources: [source] } : { source: edge.source, sourcePort: edge.sourcePort }),
        ...(edge.targets ? { targets: [target] } : { target: edge.target, targetPort: edge.targetPort }),
        ...(this.isDrawn && {
          container: edge.container,
          sections: edge.sections?.slice(at, pairs.length > 1 ? at + 1 : undefined),
        }),
        labels: at === 0 ? listed(edge, "labels").map((label) => this.label(label)) : [],
      };
    });
  }
}
