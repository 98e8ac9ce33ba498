package verify

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"sync/atomic"
)

// samePlaneTol is the difference up to which two rows are looked at as one
// hyperplane. It only finds candidates, so it is generous.
const samePlaneTol = 1e-8

// A facet is a row of a cell.
type facet struct {
	key       float64
	cell, row int32
}

// A facetIndex finds the facets on a hyperplane, by sorting them on a random
// linear function of their coefficients.
type facetIndex struct {
	cells  []*cell
	hash   half
	facets []facet
	cuts   []atomic.Pointer[cut] // a cut found near a hyperplane, at the place of its first facet
}

func newFacetIndex(cells []*cell, dim int) *facetIndex {
	rng := rand.New(rand.NewPCG(1, 2))
	x := &facetIndex{cells: cells, hash: half{make([]float64, dim), 1 / float64(dim+1)}}
	for k := range x.hash.a {
		x.hash.a[k] = x.hash.b * (2*rng.Float64() - 1)
	}
	for i, c := range cells {
		if c == nil {
			continue
		}
		for row, h := range c.rows[:c.own] {
			x.facets = append(x.facets, facet{x.key(h), int32(i), int32(row)})
		}
	}
	slices.SortFunc(x.facets, func(f, g facet) int { return cmp.Compare(f.key, g.key) })
	x.cuts = make([]atomic.Pointer[cut], len(x.facets))
	return x
}

func (x *facetIndex) key(h half) float64 { return dot(x.hash.a, h.a) + x.hash.b*h.b }

func (x *facetIndex) first(key float64) int {
	return sort.Search(len(x.facets), func(i int) bool { return x.facets[i].key >= key-samePlaneTol })
}

// cutNear returns the place for a cut that runs along a facet.
func (x *facetIndex) cutNear(h half) *atomic.Pointer[cut] { return &x.cuts[x.first(x.key(h))] }

// on appends the cells that have the row sign·h.
func (x *facetIndex) on(cells []int, h half, sign float64) []int {
	key := sign * x.key(h)
	for _, f := range x.facets[x.first(key):] {
		if f.key > key+samePlaneTol {
			break
		}
		if samePlane(h, sign, x.cells[f.cell].rows[f.row]) {
			cells = append(cells, int(f.cell))
		}
	}
	return cells
}

func samePlane(h half, sign float64, g half) bool {
	return math.Abs(sign*h.b-g.b) <= samePlaneTol && within(h.a, sign, g.a, samePlaneTol)
}
