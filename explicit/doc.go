// Package explicit evaluates an explicit solution: θ → region → value.
//
// An [Evaluator] finds the region with a search tree over the regions'
// hyperplanes, whose leaves hold short lists, or with a plain scan. It allocates
// nothing and serves any number of goroutines. A [Walker] starts from the region
// of the previous θ, which suits a closed loop.
//
// # Boundaries
//
// Regions are closed. A θ on a shared facet gets the law of one of its regions,
// and a θ on the rim of the feasible set is inside. A θ that misses every region
// by rounding gets the one that it misses least. The allowance for that is 2e-9
// in each coordinate, relative to the size of θ or the reach of a typical region,
// whichever is larger, and so does not depend on the parameters' units.
//
// Package export writes the same tables and search as C or Go source.
package explicit
