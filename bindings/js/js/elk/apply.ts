// Writes the engine's drawing into the caller's own objects, as elkjs does.

import type { ElkPoint, LayoutOptions } from "../../types/elk-api.js";
import { type Element, type Id, type Original, SPECK, type Section, UNIT } from "./elements.js";
import { hasFixedPorts, wayBack } from "./fixed-ports.js";
import { option } from "./options.js";

const ZERO: ElkPoint = { x: 0, y: 0 };

/** A node's corner, counted from the root's, and what the coordinates in it are to count from. */
interface Scope {
  corner: ElkPoint;
  shapes: string;
  edges: string;
}

function moved(point: Partial<ElkPoint>, by: ElkPoint, back: ElkPoint = ZERO): ElkPoint {
  const along = (axis: "x" | "y"): number => Math.round(((point[axis] ?? 0) + by[axis] - back[axis]) * 1000) / 1000 + 0;
  return { x: along("x"), y: along("y") };
}

function scopeAt(corner: ElkPoint, options: LayoutOptions, outer?: Scope): Scope {
  const system = (id: string): string | undefined => /^(CONTAINER|PARENT|ROOT)$/.exec(option(options, id) ?? "")?.[0];
  return {
    corner,
    shapes: system("json.shapeCoords") ?? outer?.shapes ?? "PARENT",
    edges: system("json.edgeCoords") ?? outer?.edges ?? "CONTAINER",
  };
}

/** What turns a position that counts from `corner` into the one that the caller asks for. */
function shapeShift(scope: Scope, corner: ElkPoint = scope.corner): ElkPoint {
  return scope.shapes === "ROOT" ? corner : ZERO;
}

export function apply(drawing: Element, originals: Original[]): void {
  new Application(originals).root(drawing);
}

class Application {
  private readonly scopes = new Map<Element | undefined, Scope>();
  /** The caller's nodes, by the ids of their copies. */
  private readonly nodes = new Map<string, Element>();
  /** How far each port, and so the ends of its edges, moves from where the engine put it. */
  private readonly portWays = new Map<string, ElkPoint>();
  private readonly edges: [Element, Original][] = [];

  constructor(private readonly originals: Original[]) {}

  /** The engine adds elements of its own, such as the ports of merged edges. */
  private withOriginals(drawn: Element[] = []): [Element, Original][] {
    return drawn.flatMap((copy): [Element, Original][] => {
      const original = this.originals[copy.original ?? -1];
      return original ? [[copy, original]] : [];
    });
  }

  root(drawing: Element): void {
    for (const [drawn, { element, options }] of this.withOriginals([drawing])) {
      Object.assign(element, { x: element.x ?? 0, y: element.y ?? 0, width: drawn.width, height: drawn.height });
      this.contents(drawn, element, scopeAt(ZERO, options));
    }
    for (const [, { element }] of this.edges) {
      element.sections = [];
      delete element.junctionPoints;
    }
    for (const [drawn, original] of this.edges) this.edge(drawn, original);
  }

  private contents(drawn: Element, parent: Element, scope: Scope): void {
    this.scopes.set(parent, scope);
    this.nodes.set(String(drawn.id), parent);
    for (const edge of this.withOriginals(drawn.edges)) this.edges.push(edge);
    for (const [child, { element, options }] of this.withOriginals(drawn.children)) {
      const inner = scopeAt(moved(child, scope.corner), options, scope);
      this.shape(child, element, shapeShift(scope));
      this.labels(child, shapeShift(inner));
      for (const [port, original] of this.withOriginals(child.ports)) {
        const mayGoBack = hasFixedPorts(options) && !child.children && inner.shapes !== "ROOT";
        const way = (mayGoBack ? wayBack(original.element, port, child) : undefined) ?? ZERO;
        this.portWays.set(String(port.id), way);
        this.shape(port, original.element, moved(shapeShift(inner), way));
        this.labels(port, moved(shapeShift(inner, moved(port, inner.corner)), ZERO, way));
      }
      this.contents(child, element, inner);
    }
  }

  /** A value that only the engine's rounding has changed stays as the caller gave it. */
  private shape(drawn: Element, shape: Element, shift: ElkPoint): void {
    const area = { ...moved(drawn, shift), width: drawn.width ?? 0, height: drawn.height ?? 0 };
    for (const key of ["x", "y", "width", "height"] as const) {
      const isSpeck = (key === "width" || key === "height") && area[key] === SPECK && (shape[key] ?? 0) < SPECK;
      const isKept = typeof shape[key] === "number" && Math.abs(shape[key] - area[key]) < UNIT;
      if (isSpeck) shape[key] ??= 0;
      else if (!isKept) shape[key] = area[key];
    }
  }

  /** Labels keep the size that they were given, and have their middle where the engine put it. */
  private labels(owner: Element, shift: ElkPoint): void {
    for (const [drawn, { element: label, stays }] of this.withOriginals(owner.labels)) {
      const [drawnWidth, drawnHeight] = [drawn.width ?? 0, drawn.height ?? 0];
      const [width, height] = [(label.width ??= drawnWidth), (label.height ??= drawnHeight)];
      const surplus = { x: (width - drawnWidth) / 2 || 0, y: (height - drawnHeight) / 2 || 0 };
      Object.assign(label, stays ? { x: label.x ?? 0, y: label.y ?? 0 } : moved(drawn, shift, surplus));
    }
  }

  private edge(drawn: Element, { element: edge, listedIn, ends }: Original): void {
    const [root] = this.scopes.keys();
    const container = drawn.container === undefined ? root : this.nodes.get(String(drawn.container));
    const system = this.scopes.get(listedIn)?.edges;
    const cornerOf = (node?: Element): ElkPoint => this.scopes.get(node)?.corner ?? ZERO;
    const origin = system === "ROOT" ? ZERO : cornerOf(system === "PARENT" ? listedIn : container);
    const shift = moved(cornerOf(container), ZERO, origin);
    const point = (at: ElkPoint): ElkPoint => moved(at, shift);
    const end = (at: ElkPoint, ids?: Id[]): ElkPoint => moved(point(at), this.portWays.get(String(ids?.[0])) ?? ZERO);

    for (const { startPoint, bendPoints = [], endPoint } of drawn.sections ?? []) {
      const section: Section = {
        id: `${String(edge.id ?? drawn.id)}_s${String(edge.sections?.length)}`,
        startPoint: end(startPoint, drawn.sources),
        endPoint: end(endPoint, drawn.targets),
        ...(bendPoints.length > 0 && { bendPoints: bendPoints.map(point) }),
        incomingShape: ends?.[0],
        outgoingShape: ends?.[1],
      };
      edge.sections?.push(section);
    }
    if (drawn.junctionPoints) (edge.junctionPoints ??= []).push(...drawn.junctionPoints.map(point));
    if (system === "CONTAINER") edge.container = container?.id;
    else delete edge.container;
    this.labels(drawn, shift);
  }
}
