package explicit

import (
	"slices"

	"github.com/mpt4go/mpt4go/internal/lookup"
	"github.com/mpt4go/mpt4go/internal/lp"
	"github.com/mpt4go/mpt4go/internal/partition"
)

// maxSteps is the number of regions after which a walk has cost as much as the tree would.
const maxSteps = 4

// A Walker evaluates a sequence of θ that lie close together. It tries the
// region of the last one, steps across the facet that θ violates most, and after
// a few steps leaves the search to its [Evaluator]. It serves one goroutine.
type Walker struct {
	evaluator  *Evaluator
	neighbours []int32
	phi        []float64
	last       int
}

// NewWalker returns a walker with no last region. The first call finds the
// neighbours of all regions, which later walkers share.
func (e *Evaluator) NewWalker() *Walker {
	return &Walker{evaluator: e, neighbours: e.neighbours(), phi: make([]float64, e.table.Dim), last: -1}
}

// Eval is [Evaluator.Eval]. On a shared facet it may take another of the regions.
func (w *Walker) Eval(dst, theta []float64) (region int, err error) {
	e := w.evaluator
	if len(theta) != e.table.Dim || len(dst) != e.table.Outputs {
		return -1, e.misfit(dst, theta)
	}
	slack, ok := e.table.Localize(w.phi, theta)
	if !ok {
		return e.verdict(-1, theta)
	}
	if region = w.walk(); region < 0 {
		region = e.table.Locate(w.phi, slack)
	}
	if region >= 0 {
		w.last = region
		e.table.Apply(dst, region, w.phi)
	}
	return e.verdict(region, theta)
}

// walk returns a region near the last that holds w.phi outright, or −1.
func (w *Walker) walk() int {
	table, region := w.evaluator.table, w.last
	for step := 0; step < maxSteps && region >= 0; step++ {
		worst, least := -1, 0.0
		for k, row := range table.RowsOf(region) {
			if v := table.Value(row, w.phi); v < least {
				worst, least = k, v
			}
		}
		if worst < 0 {
			return region
		}
		region = int(w.neighbours[int(table.RowStart[region])+worst])
	}
	return -1
}

// findNeighbours returns, for each of table.Rows, a region just beyond the middle
// of that facet, or −1. A facet may have others; they only make a walk longer.
func findNeighbours(p *partition.Partition, table *lookup.Table[float64]) []int32 {
	const stride = 1e-6 // relative; clear of the slack, and within most neighbours
	neighbours, solver := slices.Repeat([]int32{-1}, len(table.Rows)), p.NewSolver()
	for i, r := range p.Regions {
		facets, points := solver.Facets(r)
		for k, row := range facets {
			point := points[k*p.Dim:][:p.Dim]
			magnitude := lp.Magnitude(point)
			p.Cross(row, point, stride*magnitude)
			neighbours[int(table.RowStart[i])+slices.Index(r.Rows, row)] = int32(table.Locate(point, table.Slack*magnitude))
		}
	}
	return neighbours
}
