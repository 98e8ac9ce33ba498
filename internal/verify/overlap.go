package verify

import (
	"math"
	"slices"
)

// scanBudget is the number of cells that the counts at centres may look at in all.
const scanBudget = 2_000_000

// holding returns the cells that hold u by the margin, which may be negative.
func (v *view) holding(u []float64, margin float64) (cells []int) {
	const leeway = 1e-6 // a sharp corner moves much farther than the rows that make it
	size := 2 * len(u)
	for i, c := range v.cells {
		box, outside := v.boxes[i*size:][:size], 0.0
		for k, x := range u {
			outside += math.Abs(x-box[2*k]) + math.Abs(x-box[2*k+1]) - (box[2*k+1] - box[2*k])
		}
		if outside <= leeway && c.holds(u, margin) {
			cells = append(cells, i)
		}
	}
	return cells
}

// packBoxes puts the cells' bounding boxes side by side, where a scan is fast.
func (v *view) packBoxes() {
	size := 2 * v.frame.dim()
	v.boxes = make([]float64, size*len(v.cells))
	for i, c := range v.cells {
		for k := 0; c != nil && k < len(c.lo); k++ {
			v.boxes[i*size+2*k], v.boxes[i*size+2*k+1] = c.lo[k], c.hi[k]
		}
	}
}

// locate returns the cell in which u lies deepest, or −1 if it misses all by more than tol.
func (v *view) locate(u []float64, tol float64) int {
	best := -1
	for _, i := range v.holding(u, -tol) {
		if best < 0 || v.cells[i].depth(u) > v.cells[best].depth(u) {
			best = i
		}
	}
	return best
}

// overlaps reports a fault if two cells share a ball that is wider than a crack.
func (w *worker) overlaps(i, j int) bool {
	a, b, margin := w.cells[i], w.cells[j], reach*w.frame.crack
	if min(a.radius, b.radius) <= margin || a.apart(b, margin) {
		return false
	}
	center, radius := w.lp.ball(slices.Concat(a.rows, b.rows), nil, a.center, 1)
	if radius > margin {
		w.fault(Overlap, center, "two regions overlap", min(i, j), max(i, j))
	}
	return radius > margin
}

// checkSameSide checks that no other region ends where a facet of this one does,
// from the same side. Two facets that cover each other need no check, for across
// them the count of regions stays as it is. Nor does one that has none across:
// any region that covers it was compared when it was found.
func (w *worker) checkSameSide(region int) {
	c := w.cells[region]
	for row, partner := range c.partners {
		if partner == onBoundary || partner >= 0 && slices.Contains(w.cells[partner].partners, region) ||
			len(w.index.on(c.rows[row], -1)) == 0 {
			continue
		}
		for _, other := range w.index.on(c.rows[row], 1) {
			if other != region && w.overlaps(region, other) {
				return
			}
		}
	}
}

// countAtCenter checks that no other region holds the centre of this one, for
// as many regions as the budget allows. The facets of a partial solution do not
// settle the count elsewhere, so some of its regions are compared with all others.
func (w *worker) countAtCenter(region int) {
	const pairCost = 50 // of comparing two cells, in looks at a cell
	n := len(w.cells)
	if region%(1+n*n/scanBudget) != 0 {
		return
	}
	others := w.holding(w.cells[region].center, -w.frame.crack)
	if !w.complete && region%(1+pairCost*n*n/scanBudget) == 0 {
		others = others[:0]
		for i, c := range w.cells {
			if c != nil {
				others = append(others, i)
			}
		}
	}
	for _, other := range others {
		if other != region && w.overlaps(region, other) {
			return
		}
	}
}
