package mixed

import (
	"math"
	"slices"

	"github.com/mpt4go/mpt4go/internal/bitset"
	"github.com/mpt4go/mpt4go/internal/kernel"
)

// An Outcome tells how a search for a basis ended.
type Outcome uint8

// The outcomes.
const (
	Found         Outcome = iota // the basis is feasible at the probe
	Outside                      // the probe has no solution
	Lost                         // rounding led to a singular basis or a cycle
	NotSufficient                // M is outside the class that pivoting can handle
)

// search is the memory of Search.
type search struct {
	seen     []uint64
	feasible []int
}

// Search pivots from the basis that d has loaded to the one that is feasible at
// the probe, and changes basis to match. If it ends Outside, the row returned
// is negative at the probe and nowhere that has a solution.
//
// It first mends the worst row with a ratio test, which is quick. If that comes
// back to a basis, it turns to the least-index criss-cross rule, which is finite.
func (d *Dictionary) Search(basis bitset.Set, p *Probe) (outcome Outcome, row int) {
	d.seen = d.seen[:0]
	leastIndex := false
	for range 200 + 40*d.sys.Pairs() {
		if hash := basis.Hash(); !slices.Contains(d.seen, hash) {
			d.seen = append(d.seen, hash)
		} else if leastIndex {
			break
		} else {
			leastIndex, d.seen = true, d.seen[:0]
		}
		i := d.negativeRow(p, leastIndex)
		if i < 0 {
			return Found, -1
		}
		pivot, blockers := d.Cross(i)
		switch {
		case pivot == Boundary:
			return Outside, i
		case pivot == Indefinite:
			return NotSufficient, i
		case pivot == Diagonal:
			basis.Flip(i)
		case leastIndex:
			j := slices.Min(blockers)
			basis.Flip(j)
			if own, _ := d.Cross(j); j < i || own != Diagonal {
				basis.Flip(i)
			}
		default:
			basis.Flip(d.feasibleBlocker(blockers, p))
			basis.Flip(i)
		}
		if !d.Load(basis) || p.Exact && !d.Refine() {
			break
		}
	}
	return Lost, -1
}

// negativeRow returns a row that is negative at the probe, or −1. Unless the
// first is asked for, it is the worst multiplier, or else the worst slack.
func (d *Dictionary) negativeRow(p *Probe, first bool) int {
	worst, depth := -1, math.Inf(-1)
	for i := range d.Rows.Rows {
		if !first && d.IsZero(i) || !d.isNegative(i, p) {
			continue
		}
		if first {
			return i
		}
		below := -d.Rows.Affine(i, p.Theta)
		if worst < 0 || d.slot[worst] < 0 && d.slot[i] >= 0 || (d.slot[worst] < 0) == (d.slot[i] < 0) && below > depth {
			worst, depth = i, below
		}
	}
	for i := 0; worst < 0 && !first && i < d.Rows.Rows; i++ {
		if d.IsZero(i) && !d.LexPositive(i) {
			return i
		}
	}
	return worst
}

// feasibleBlocker is the ratio test among the blockers that are not yet negative, if any.
func (d *Dictionary) feasibleBlocker(blockers []int, p *Probe) int {
	d.feasible = d.feasible[:0]
	for _, k := range blockers {
		if !d.isNegative(k, p) {
			d.feasible = append(d.feasible, k)
		}
	}
	if len(d.feasible) == 0 {
		return d.FirstBlocker(blockers, p)
	}
	return d.FirstBlocker(d.feasible, p)
}

// Tableau returns the LCP that the loaded basis makes of the system at θ: the
// matrix by rows, and the constants. In it, w stands for the basic variables.
func (d *Dictionary) Tableau(theta []float64) (m, q []float64) {
	pairs := d.sys.Pairs()
	m, q = make([]float64, pairs*pairs), make([]float64, pairs)
	for j := range pairs {
		q[j] = d.Rows.Affine(j, theta)
		d.enter(j)
		d.rates.Reset(pairs, 1)
		if !d.sys.isQP() && d.slot[j] < 0 {
			copy(d.rates.Data, d.sys.G.Col(j))
		}
		kernel.MulAdd(&d.rates, 1, d.coupling, &d.move)
		noise := clearlyNoise * largest(d.move.Col(0))
		for i, rate := range d.rates.Col(0) {
			if u := d.slot[i]; u >= 0 {
				rate = d.move.Data[u]
			}
			if math.Abs(rate) > noise {
				m[i*pairs+j] = rate
			}
		}
	}
	return m, q
}
