package explore

// A finding is the outcome of an audit.
type finding uint8

const (
	closed   finding = iota // the facet is covered, or its gap has been reported
	waiting                 // a basis has yet to be analysed
	doubtful                // the table alone cannot tell
)

// audit settles claims, and hands on those that must wait.
func (w *worker) audit(list claims) {
	for len(list) > 0 {
		c := list.next(len(w.blocking))
		var f finding
		if c.first == noRow {
			f = w.auditDiagonal(c)
		} else {
			f = w.auditExchange(c)
		}
		if f == doubtful {
			if w.stopped() {
				return
			}
			f = w.cover(c.region, c.row)
		}
		if f == waiting {
			w.out.claims.add(c)
		}
	}
}

// auditDiagonal uses that two bases a diagonal pivot apart have the same
// solution where the pivot's row is zero, so their regions share the whole facet.
func (w *worker) auditDiagonal(c claim) finding {
	copy(w.neighbour, w.table.basis(c.region))
	w.neighbour.Flip(c.row)
	if w.look(w.neighbour).hasFacet(c.row) {
		return closed
	}
	return doubtful
}

// auditExchange follows the blockers, which share the facet out by their ratios.
// Where the part of one blocker ends, another's row is a facet of its region.
func (w *worker) auditExchange(c claim) finding {
	clear(w.seen)
	w.seen.Add(c.first)
	w.stack = append(w.stack[:0], c.first)
	result := closed
	for k := 0; k < len(w.stack); k++ {
		j := w.stack[k]
		copy(w.neighbour, w.table.basis(c.region))
		w.neighbour.Flip(c.row)
		w.neighbour.Flip(j)
		switch across := w.look(w.neighbour); {
		case across.verdict == unsettled:
			if result = waiting; !across.known {
				w.propose(w.home, noRow)
			}
		case across.verdict == passed, j == c.first && !across.hasFacet(j):
			return doubtful
		case across.verdict == kept:
			for next := range c.blockers.All() {
				if across.hasFacet(next) && !w.seen.Has(next) {
					w.seen.Add(next)
					w.stack = append(w.stack, next)
				}
			}
		}
	}
	return result
}
