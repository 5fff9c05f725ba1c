import { lineOf } from '../../model/sparse-matrix';
import type { Graph } from './graph';
import { Layers, type Piece } from './layers';
import { CutFinder } from './thinnest-cut';

/** A round halves every piece that has at least this share of the size of the largest. */
const SHARE_OF_LARGEST = 0.6;
/** A cut may lie this share of a piece away from its middle. There it must be this many times thinner. */
const LEEWAY = 0.25;
const THINNING_AT_LEEWAY = 3;
/** The thinnest cut is looked for within this many layers of the chosen one, and this share of all. */
const WIDEST_BAND = 16;
const BAND_SHARE = 0.15;
const LEAST_DEPTH = 4;
/** A cut has at most this share of its piece's columns. */
const THICKEST_CUT = 0.1;
/** All the searches for cuts may visit each entry about this often. */
const VISITS_AN_ENTRY = 20;
const SPARE_VISITS = 100_000;

/**
 * Nested dissection of chains and rings of periods. Seen from one end of a chain, the layers of a
 * breadth-first search run across it, so its thinnest cut near the middle layer halves it. In a
 * ring each layer crosses both arms, and the same cut leaves two chains.
 */
export class ChainCutter {
  private readonly layers: Layers;
  private finder: CutFinder | undefined;
  private pieces: Piece[];

  /** The columns of each cut are added to `isInMaster`. */
  constructor(
    readonly graph: Graph,
    readonly isInMaster: Uint8Array,
  ) {
    this.layers = new Layers(graph, isInMaster);
    this.pieces = this.layers.piecesAround(this.layers.rows.keys());
  }

  get largest(): Piece | undefined {
    return this.pieces.reduce<Piece | undefined>(
      (most, piece) => (most && most.columns >= piece.columns ? most : piece),
      undefined,
    );
  }

  /** Returns false if no piece could be cut. */
  halveLargePieces(): boolean {
    const least = SHARE_OF_LARGEST * (this.largest?.columns ?? 0);
    let hasCut = false;
    this.pieces = this.pieces.flatMap((piece) => {
      const halves = piece.columns >= least ? this.halve(piece) : undefined;
      hasCut ||= halves !== undefined;
      return halves ?? [piece];
    });
    return hasCut;
  }

  /** As far as the pieces can be cut. */
  halveDownTo(columns: number): void {
    for (let hasCut = true; hasCut && (this.largest?.columns ?? 0) > columns;)
      hasCut = this.halveLargePieces();
  }

  private halve({ farthestRow }: Piece): Piece[] | undefined {
    const { layers, graph } = this;
    const { columns, depth } = layers.searchFrom(farthestRow);
    if (depth < LEAST_DEPTH) return undefined;
    const middle = thinLayerNearMiddle(layers.widths.toArray(), columns);
    const band = Math.max(1, Math.min(WIDEST_BAND, Math.round(BAND_SHARE * depth)));
    this.finder ??= new CutFinder(
      layers,
      VISITS_AN_ENTRY * graph.byRow.indices.length + SPARE_VISITS,
    );
    // Of equal cuts the earliest is found, so the band lies mostly after the middle.
    const cut = this.finder.between(
      Math.max(0, middle - Math.ceil(band / 2)),
      Math.min(depth - 1, middle + band + 1),
      THICKEST_CUT * columns,
    );
    if (cut === undefined || cut.length === 0) return undefined;
    for (const column of cut) this.isInMaster[column] = 1;
    return layers.piecesAround(
      cut.flatMap((column) => [...lineOf(graph.byColumn, column).indices]),
    );
  }
}

function thinLayerNearMiddle(widths: Int32Array, columns: number): number {
  let best = { layer: widths.length >> 1, score: Infinity };
  let before = 0;
  widths.forEach((width, layer) => {
    const offset = Math.abs((before + width / 2) / columns - 0.5) / LEEWAY;
    before += width;
    const score = width * (1 + (THINNING_AT_LEEWAY - 1) * offset);
    if (offset <= 1 && score < best.score) best = { layer, score };
  });
  return best.layer;
}
