// Package explore finds the critical regions of a parametric LCP.
//
// It works in rounds. A round analyses bases from a queue: is the region of full
// dimension, what are its facets, and which basis should lie across each? Those
// bases join the queue, and each facet leaves a claim. Once its neighbours have
// been analysed, the claim is audited. Most are settled by a look at the table.
// The others, where rows tie or regions are too thin to keep, are settled by
// covering the facet piece by piece. A facet that cannot be covered is a gap,
// and the result is then not called complete.
//
// Within a round, workers only read what earlier rounds wrote, and their output
// is merged in a fixed order. The result does not depend on their number.
package explore
