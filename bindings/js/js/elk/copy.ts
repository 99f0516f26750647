// Makes the graph that the engine reads. It holds only what layout needs, since the caller's own fields may be
// anything: functions, DOM nodes, cycles.

import type { LayoutOptions } from "../../types/elk-api.js";
import { badInput } from "../error.js";
import { type Element, type Id, type Original, SPECK, nodesOf } from "./elements.js";
import { hasFixedPorts, joinTwins } from "./fixed-ports.js";
import { hasPosition, placementOutside } from "./labels.js";
import { type Plan, constant, merged, option, ownOptions, without } from "./options.js";

/** The elements of a list that take part in the layout. */
function listed(owner: Element, key: "children" | "ports" | "edges" | "labels"): Element[] {
  return (owner[key] ?? []).filter((element) => constant(ownOptions(element), "noLayout") !== "TRUE");
}

/** As in elkjs, NaN stands for no number. The engine refuses other nonsense, which JSON must not turn into null. */
function number(value: unknown): number | undefined {
  if (value === undefined || value === null || Number.isNaN(value)) return undefined;
  return (typeof value === "number" && !Number.isFinite(value) ? String(value) : value) as number;
}

function area({ x, y, width, height }: Element, isPlaced: boolean): Element {
  return { ...(isPlaced && { x: number(x), y: number(y) }), width: number(width), height: number(height) };
}

/** The ids at one end of `edge`, which has either `many` or, in the older form, a `node` and perhaps its `port`. */
function endsOf(edge: Element, many: unknown, node?: Id, port?: Id): Id[] {
  const ids: unknown = many ?? [port === "" ? node : (port ?? node)];
  const isId = (id: unknown): id is Id => typeof id === "string" || typeof id === "number";
  if (Array.isArray(ids) && ids.length > 0 && ids.every(isId)) return ids;
  throw badInput(`edge ${JSON.stringify(edge.id ?? "")} needs \`sources\` and \`targets\`, which are arrays of ids`);
}

export class Copy {
  readonly graph: Element;
  readonly originals: Original[] = [];
  readonly warnings: string[] = [];
  /** The node that each id means: as in elkjs, the last that has it. */
  private readonly meant = new Map<string, Element>();
  private readonly taken = new Set<string>();
  /** The ids of the nodes and ports that take no part in the layout. */
  private readonly leftOut = new Set<string>();

  /** Without `isDrawn`, the positions and routes that `root` may have from an earlier layout are left out. */
  constructor(
    root: Element,
    private readonly plan: Plan,
    private readonly isDrawn: boolean,
  ) {
    for (const node of nodesOf(root)) {
      for (const end of [...(node.children ?? []), ...(node.ports ?? [])]) this.leftOut.add(String(end.id));
    }
    this.collectIds(root);
    // The root has no box, so each of its ports becomes a small one.
    const ports = listed(root, "ports").map((port) => {
      const copy = this.node(port, false);
      return { ...copy, width: copy.width ?? SPECK, height: copy.height ?? SPECK };
    });
    const { children = [], edges } = this.contents(root, plan.root, false);
    const id = this.unusedId("root");
    this.graph = { ...this.element(root, plan.root), id, children: [...children, ...ports], edges };
    // An edge may name the root as its container.
    for (const edge of edges ?? []) if (edge.container === root.id) edge.container = id;
    joinTwins(this.graph);
  }

  private collectIds(parent: Element): void {
    for (const port of listed(parent, "ports")) this.leftOut.delete(String(port.id));
    for (const child of listed(parent, "children")) {
      this.leftOut.delete(String(child.id));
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

  private contents(parent: Element, options: LayoutOptions, isIncluded: boolean): Pick<Element, "children" | "edges"> {
    const handling = constant(options, "hierarchyHandling");
    const includes = handling === "INCLUDE_CHILDREN" || (isIncluded && handling !== "SEPARATE_CHILDREN");
    return {
      children: listed(parent, "children").map((child) => this.node(child, includes)),
      edges: listed(parent, "edges").flatMap((edge) => this.edges(edge, parent)),
    };
  }

  /** `isIncluded` tells whether ELK would lay out its children together with its parent's. */
  private node(node: Element, isIncluded: boolean): Element {
    const { inherited, hasFlow } = this.plan;
    const isGroup = listed(node, "children").length > 0;
    const ofParents = isGroup && (isIncluded ? without(inherited.PARENTS, "direction") : inherited.PARENTS);
    const all = merged(inherited.NODES, ofParents, ownOptions(node));
    const options = hasFlow ? all : without(all, "algorithm", "direction");
    const isPinned = options["orthopipe.pin"] === "true" || constant(options, "stress.fixed") === "TRUE";
    // A pin inside a group counts from where the group is.
    const copy = { ...this.element(node, options), ...area(node, this.isDrawn || isPinned || isGroup) };
    const meant = this.meant.get(String(node.id));
    if (meant && meant !== node) {
      copy.id = this.unusedId(String(node.id));
      this.warnings.push(`several nodes have the id ${JSON.stringify(node.id)}; edges end at the last`);
    }
    for (const side of ["width", "height"] as const) {
      // A group's size follows from its content, unless the positions of its ports depend on it.
      if (isGroup && !this.isDrawn && !hasFixedPorts(options)) copy[side] = undefined;
      const length = copy[side] ?? NaN;
      const isToBeMeasured = length === 0 && option(options, "nodeSize.constraints");
      if (!isGroup && length >= 0 && length < SPECK && !isToBeMeasured) copy[side] = SPECK;
    }
    const isPlacedByCaller = !isGroup && !option(options, "nodeLabels.placement");
    copy.labels = listed(node, "labels").map((label) => this.label(label, isPlacedByCaller ? node : undefined));
    copy.ports = listed(node, "ports").map((port) => ({
      ...this.element(port, merged(inherited.PORTS, ownOptions(port))),
      ...area(port, true),
      labels: listed(port, "labels").map((label) => this.label(label)),
    }));
    return { ...copy, ...this.contents(node, options, isIncluded) };
  }

  /** `box` is given if the label may stay where the caller has put it. */
  private label(label: Element, box?: Element): Element {
    const options = merged(this.plan.inherited.LABELS, ownOptions(label));
    const stays = box && !option(options, "nodeLabels.placement") && hasPosition(label);
    const placement = stays && placementOutside(label, box);
    if (placement) options["elk.nodeLabels.placement"] = placement;
    const text: unknown = label.text;
    const isText = typeof text === "string" || typeof text === "number";
    return {
      ...this.element(label, options, { stays }),
      ...area(label, this.isDrawn),
      text: isText ? String(text) : "",
    };
  }

  /** An edge of several sources or targets becomes one for each pair. */
  private edges(edge: Element, listedIn: Element): Element[] {
    const sources = endsOf(edge, edge.sources, edge.source, edge.sourcePort);
    const targets = endsOf(edge, edge.targets, edge.target, edge.targetPort);
    const named = [
      ...sources,
      ...targets,
      edge.sources ? undefined : edge.source,
      edge.targets ? undefined : edge.target,
    ];
    if (named.some((id) => id !== undefined && this.leftOut.has(String(id)))) return [];
    const pairs = sources.flatMap((source) => targets.map((target): [Id, Id] => [source, target]));
    return pairs.map((pair, at) => {
      const [source, target] = pair;
      return {
        ...this.element(edge, ownOptions(edge), { listedIn, ends: pair }),
        ...(at > 0 && { id: `${String(edge.id)} (${String(at + 1)})` }),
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
