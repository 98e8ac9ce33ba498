package explore

import "github.com/mpt4go/mpt4go/internal/bitset"

// A claim says that a facet of a region is covered from the other side.
type claim struct {
	region node
	row    int32
	// blocker is noRow for a diagonal pivot, and for an exchange the blocker
	// that won the ratio test at one point of the facet.
	blocker int32
}

// claims is a list, with the set of all blockers for each exchange in it.
type claims struct {
	list     []claim
	blockers []uint64
}

func (c *claims) add(item claim, blockers bitset.Set) {
	c.list, c.blockers = append(c.list, item), append(c.blockers, blockers...)
}

func (c *claims) bytes() int { return 12*cap(c.list) + 8*cap(c.blockers) }

// A finding is the outcome of an audit.
type finding uint8

const (
	closed   finding = iota // the facet is covered, or its gap has been reported
	waiting                 // a basis has yet to be analysed
	doubtful                // the table alone cannot tell
)

// audit settles claims, and hands on those that must wait.
func (w *worker) audit(c *claims) {
	rest := c.blockers
	for _, item := range c.list {
		var blockers bitset.Set
		var f finding
		if item.blocker == noRow {
			f = w.auditDiagonal(item)
		} else {
			blockers, rest = rest[:len(w.blocking)], rest[len(w.blocking):]
			f = w.auditExchange(item, blockers)
		}
		if f == doubtful {
			if w.stopped() {
				return
			}
			f = w.cover(item.region, int(item.row))
		}
		if f == waiting {
			w.out.claims.add(item, blockers)
		}
	}
}

// auditDiagonal uses that two bases a diagonal pivot apart have the same
// solution where the pivot's row is zero, so their regions share the whole facet.
func (w *worker) auditDiagonal(c claim) finding {
	copy(w.neighbour, w.table.basis(c.region))
	w.neighbour.Flip(int(c.row))
	if w.look(w.neighbour).hasFacet(int(c.row)) {
		return closed
	}
	return doubtful
}

// auditExchange follows the blockers, which share the facet out by their ratios.
// Where the part of one blocker ends, another's row is a facet of its region.
func (w *worker) auditExchange(c claim, blockers bitset.Set) finding {
	first := int(c.blocker)
	clear(w.seen)
	w.seen.Add(first)
	w.stack = append(w.stack[:0], first)
	result := closed
	for k := 0; k < len(w.stack); k++ {
		j := w.stack[k]
		copy(w.neighbour, w.table.basis(c.region))
		w.neighbour.Flip(int(c.row))
		w.neighbour.Flip(j)
		switch across := w.look(w.neighbour); {
		case across.verdict == unsettled:
			if result = waiting; !across.known {
				w.propose(w.home, noRow)
			}
		case across.verdict == passed, j == first && !across.hasFacet(j):
			return doubtful
		case across.verdict == kept:
			for next := range blockers.All() {
				if across.hasFacet(next) && !w.seen.Has(next) {
					w.seen.Add(next)
					w.stack = append(w.stack, next)
				}
			}
		}
	}
	return result
}
