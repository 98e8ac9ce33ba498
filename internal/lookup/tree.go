package lookup

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/mpt4go/mpt4go/internal/partition"
)

const (
	// shortList is the length of a list that is not worth a node.
	shortList = 3
	// maxDepth ends a run of splits that each part a few regions from the rest.
	maxDepth = 64
	// attempts is how many rows are tried before a list is left as it is.
	attempts = 3
	// parallelList is the length from which a subtree is worth a goroutine.
	parallelList = 256
)

// defaultEntries lets the tree take about as much memory as the regions do. For
// many regions it allows less, since the time to build grows with the entries.
func defaultEntries(regions int) int {
	const perRegion, atLeastPerRegion, total = 32, 8, 1 << 18
	return min(perRegion*regions, max(atLeastPerRegion*regions, total))
}

// A subtree is a node with its two branches, or a leaf with its list.
type subtree struct {
	row          partition.Row
	outer, inner *subtree
	list         []int32
}

// plant gives x its tree.
func (x *Index) plant(ctx context.Context, p *partition.Partition, slack float64, entries int) error {
	entries = min(cmp.Or(entries, defaultEntries(len(p.Regions))), math.MaxInt32/2)
	root := &subtree{}
	if entries > len(p.Regions) && len(p.Regions) > shortList {
		b := &builder{
			Partition: p, solver: p.NewSolver(), slack: slack,
			workers: make(chan struct{}, runtime.GOMAXPROCS(0)-1),
		}
		root = b.grow(ctx, b.wholeRegions(ctx), entries)
	} else {
		for i := range p.Regions {
			root.list = append(root.list, int32(i))
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	x.Nodes, x.ListStart = make([]Node, 0, root.nodes()), []int32{0}
	x.store(root)
	return nil
}

func (s *subtree) nodes() int {
	if s.outer == nil {
		return 0
	}
	return 1 + s.outer.nodes() + s.inner.nodes()
}

// store appends s to x, whose Nodes have their final capacity, and returns its number.
func (x *Index) store(s *subtree) int32 {
	if s.outer == nil {
		x.Listed = append(x.Listed, s.list...)
		x.ListStart = append(x.ListStart, int32(len(x.Listed)))
		return int32(cap(x.Nodes) + len(x.ListStart) - 2)
	}
	at := len(x.Nodes)
	x.Nodes = x.Nodes[:at+1]
	x.Nodes[at] = Node{Row: s.row, Outer: x.store(s.outer), Inner: x.store(s.inner)}
	return int32(at)
}

// A builder grows one subtree at a time. The result does not depend on how many there are.
type builder struct {
	*partition.Partition
	solver  *partition.Solver
	slack   float64
	workers chan struct{} // holds a token for each further goroutine
	path    []branch      // from the root
	rows    []partition.Row
}

// A branch is one way out of a node.
type branch struct {
	row   partition.Row // that holds, up to the slack, for the points that take it
	outer bool
}

// grow returns a tree for pieces whose lists have at most the given number of entries.
func (b *builder) grow(ctx context.Context, pieces []piece, entries int) *subtree {
	if len(pieces) <= shortList || len(b.path) == maxDepth || ctx.Err() != nil {
		return leaf(pieces)
	}
	for _, row := range b.promisingRows(pieces, entries) {
		outer, inner := b.split(pieces, row)
		total := len(outer) + len(inner)
		if total > entries || max(len(outer), len(inner)) == len(pieces) {
			continue
		}
		share := int(int64(entries) * int64(len(outer)) / int64(total))
		s := &subtree{row: row}
		var done sync.WaitGroup
		b.spawn(&done, len(outer), func(b *builder) { s.outer = b.follow(ctx, branch{row.Opposite(), true}, outer, share) })
		s.inner = b.follow(ctx, branch{row, false}, inner, entries-share)
		done.Wait()
		return s
	}
	return leaf(pieces)
}

func (b *builder) follow(ctx context.Context, to branch, pieces []piece, entries int) *subtree {
	b.path = append(b.path, to)
	s := b.grow(ctx, pieces, entries)
	b.path = b.path[:len(b.path)-1]
	return s
}

// spawn does work on a goroutine of its own if it is large and a processor is free, else at once.
func (b *builder) spawn(done *sync.WaitGroup, size int, work func(*builder)) {
	if size >= parallelList {
		select {
		case b.workers <- struct{}{}:
			helper := &builder{Partition: b.Partition, solver: b.NewSolver(), slack: b.slack, workers: b.workers, path: slices.Clone(b.path)}
			done.Go(func() {
				work(helper)
				<-b.workers
			})
			return
		default:
		}
	}
	work(b)
}

// leaf lists the widest pieces first, since a search most often ends in them.
func leaf(pieces []piece) *subtree {
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.width, a.width) })
	s := &subtree{list: make([]int32, len(pieces))}
	for k, p := range pieces {
		s.list[k] = p.region
	}
	return s
}
