import type { Finder, MemSink, Queries } from '../finder.js';
import type { Comparer } from './match/comparer.js';
import type { SearchContext } from './search-context.js';
import { LookAhead } from './search/look-ahead.js';
import { RareSearch } from './search/rare-search.js';
import { StartSearch } from './search/start-search.js';
import { Stretch, type StretchSearch } from './search/stretch.js';

function chooseMethod(context: SearchContext): StretchSearch {
  const { mode, maxOcc } = context.criteria;
  if (mode === 'super') return new LookAhead(context);
  return maxOcc ? new RareSearch(context, maxOcc) : new StartSearch(context);
}

/** No match crosses an `N`, and an end beside one is maximal, so each stretch between them is a query of its own. */
export class WalkFinder implements Finder {
  private readonly minLength: number;
  private readonly comparer: Comparer;
  private readonly method: StretchSearch;
  private readonly stretch: Stretch = new Stretch();
  private queries!: Queries;

  constructor(context: SearchContext) {
    this.minLength = context.criteria.minLength;
    this.comparer = context.comparer;
    this.method = chooseMethod(context);
  }

  load(queries: Queries): void {
    this.queries = queries;
    this.comparer.load(queries);
    this.method.load?.(queries);
  }

  search(query: number, sink: MemSink): void {
    this.searchSlice(query, 0, this.queries.starts[query + 1] - this.queries.starts[query], sink);
  }

  searchSlice(query: number, from: number, to: number, sink: MemSink): void {
    const { stretch } = this;
    for (stretch.begin(this.queries, query, from, to); stretch.next();)
      if (stretch.to - stretch.from >= this.minLength && !this.method.search(stretch, sink)) return;
  }
}
