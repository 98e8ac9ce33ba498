package lookup

import (
	"math"

	"github.com/mpt4go/mpt4go/internal/partition"
)

// Float is the type of a table's numbers.
type Float interface{ float32 | float64 }

// A Node of the tree leads to two others. The numbers from len(Nodes) on are leaves.
type Node struct {
	Row          partition.Row
	Outer, Inner int32
}

// An Index is the part of a table that does not depend on its precision.
type Index struct {
	Dim, Outputs int

	Hull []partition.Row
	// Region i has the rows Rows[RowStart[i]:RowStart[i+1]] and the law LawOf[i].
	Rows            []partition.Row
	RowStart, LawOf []int32
	// Leaf k lists the regions Listed[ListStart[k]:ListStart[k+1]]. The root is number 0.
	Nodes             []Node
	Listed, ListStart []int32
}

// A Table is a solution ready for evaluation. Its methods only read it.
type Table[T Float] struct {
	Index
	Origin, Gain []T // φ = (θ − Origin)·Gain
	Slack        T
	Limit        T   // the largest magnitude of φ, which keeps sums from overflowing
	Planes, Laws []T // affine functions, as in package partition
	Lower, Upper []T // nil without clipping
}

// Localize stores the local coordinates of θ in φ, and returns the slack there.
// It reports false for a θ that is off the hull, too large, or NaN.
func (t *Table[T]) Localize(phi, theta []T) (slack T, ok bool) {
	magnitude := T(1)
	for j, v := range theta {
		phi[j] = (v - t.Origin[j]) * t.Gain[j]
		size := T(math.Abs(float64(phi[j])))
		if inRange := size <= t.Limit; !inRange { // as for NaN
			return 0, false
		}
		if size > magnitude {
			magnitude = size
		}
	}
	slack = t.Slack * magnitude
	return slack, t.depth(t.Hull, phi, -slack) >= -slack
}

// Locate returns the region of φ, or −1.
func (t *Table[T]) Locate(phi []T, slack T) int {
	return t.Search(t.Descend(phi, slack), phi, slack)
}

// Descend returns the list of the leaf that φ reaches.
func (t *Table[T]) Descend(phi []T, slack T) []int32 {
	at := 0
	for at < len(t.Nodes) {
		node := &t.Nodes[at]
		if at = int(node.Inner); t.Value(node.Row, phi) < -slack {
			at = int(node.Outer)
		}
	}
	return t.List(at - len(t.Nodes))
}

// Search returns the first of the regions that holds φ, or else the one that φ
// misses least within the slack, or else −1.
func (t *Table[T]) Search(regions []int32, phi []T, slack T) int {
	found, best := -1, -slack
	for _, region := range regions {
		if depth := t.depth(t.RowsOf(int(region)), phi, best); depth >= best {
			if found, best = int(region), depth; depth >= 0 {
				break
			}
		}
	}
	return found
}

// depth returns the least value of the rows at φ if that is negative, else zero.
// It gives up at the first value below floor.
func (t *Table[T]) depth(rows []partition.Row, phi []T, floor T) T {
	var least T
	for _, row := range rows {
		if v := t.Value(row, phi); v < least {
			if least = v; v < floor {
				break
			}
		}
	}
	return least
}

// Value returns the distance of φ from a row's plane, which is negative outside the row.
func (t *Table[T]) Value(row partition.Row, phi []T) T {
	return T(1-2*(row&1)) * affine(t.Planes[row.Plane()*(1+len(phi)):], phi)
}

// Apply stores in out the value at φ of a region's law.
func (t *Table[T]) Apply(out []T, region int, phi []T) {
	width := 1 + len(phi)
	law := t.Laws[int(t.LawOf[region])*width*len(out):]
	for k := range out {
		out[k] = affine(law[k*width:], phi)
	}
	for k, lower := range t.Lower {
		out[k] = min(max(out[k], lower), t.Upper[k])
	}
}

// Eval stores the value at θ in out, and returns the region, or −1. It works in φ.
func (t *Table[T]) Eval(out, theta, phi []T) int {
	slack, ok := t.Localize(phi, theta)
	if !ok {
		return -1
	}
	region := t.Locate(phi, slack)
	if region >= 0 {
		t.Apply(out, region, phi)
	}
	return region
}

func affine[T Float](f, phi []T) T {
	sum, gradient := f[0], f[1:][:len(phi)]
	for j, v := range phi {
		sum += gradient[j] * v
	}
	return sum
}

// Regions returns the number of regions.
func (x *Index) Regions() int { return len(x.LawOf) }

// RowsOf returns the rows of a region.
func (x *Index) RowsOf(region int) []partition.Row {
	return x.Rows[x.RowStart[region]:x.RowStart[region+1]]
}

// List returns the regions of a leaf.
func (x *Index) List(leaf int) []int32 { return x.Listed[x.ListStart[leaf]:x.ListStart[leaf+1]] }

// LongestList returns the most regions that a leaf lists.
func (x *Index) LongestList() (longest int) {
	for leaf := range len(x.ListStart) - 1 {
		longest = max(longest, len(x.List(leaf)))
	}
	return longest
}

// Costliest returns the highest cost of a search, given that of evaluating a row and of trying a region.
func (x *Index) Costliest(perRow, perRegion int) int {
	var from func(at int) int
	from = func(at int) (cost int) {
		if at < len(x.Nodes) {
			return perRow + max(from(int(x.Nodes[at].Outer)), from(int(x.Nodes[at].Inner)))
		}
		for _, region := range x.List(at - len(x.Nodes)) {
			cost += perRegion + perRow*len(x.RowsOf(int(region)))
		}
		return cost
	}
	return perRow*len(x.Hull) + from(0)
}
