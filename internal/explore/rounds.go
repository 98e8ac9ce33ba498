package explore

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/mpt4go/mpt4go/internal/kernel"
	"github.com/mpt4go/mpt4go/status"
)

// A round takes up to quota bases from each shard, in tasks of up to taskSize.
// That is long enough to hide the barriers, and short enough to stay in the cache.
const (
	quota    = 32
	taskSize = 16
)

// An explorer is one attempt at an exploration.
type explorer struct {
	*Problem
	Settings
	attempt
	done <-chan struct{}

	box        box
	limitUpper []float64 // the greatest value of each limit on the box
	home       []float64 // a point of the domain's interior

	table    *table
	workers  []*worker
	harvests []*harvest // the first used belong to this round's tasks
	used     int
	backlog  []batch
	recycled []claims

	regions       []node
	gaps          [][]float64
	notSufficient bool
}

// A batch is the claims of one round, due when the bases before its mark have been analysed.
type batch struct {
	due    mark
	claims []claims
}

func newExplorer(ctx context.Context, p *Problem, s Settings, a attempt) *explorer {
	e := &explorer{
		Problem: p, Settings: s, attempt: a, done: ctx.Done(),
		box:   newBox(p.Domain.Lower, p.Domain.Upper, a.unboxed),
		home:  p.Domain.Inside(0),
		table: newTable(p.System.Pairs(), p.System.Pairs()+p.Limits.Rows),
	}
	var middle, reach kernel.Matrix
	e.box.ranges(&middle, &reach, p.Limits)
	middle.Add(&reach)
	e.limitUpper = middle.Col(0)
	e.workers = []*worker{newWorker(e)}
	return e
}

func (e *explorer) stopped() bool {
	select {
	case <-e.done:
		return true
	default:
		return false
	}
}

// dropShortcuts takes from a those that the exploration has shown to be unsafe, and reports whether there were any.
func (e *explorer) dropShortcuts(a *attempt) (dropped bool) {
	for _, w := range e.workers {
		if w.dict.Strained && !e.unboxed && !e.Domain.Compact() {
			a.unboxed, dropped = true, true
		}
		if w.asymmetric {
			a.mirror, dropped = nil, true
		}
	}
	return dropped
}

// run explores until nothing is left or a limit is reached.
func (e *explorer) run(ctx context.Context) status.Code {
	e.each(1, func(w *worker, _ int) { w.begin(ctx) })
	for {
		e.collect()
		pending, bytes := e.usage()
		if e.Progress != nil {
			e.Progress(len(e.regions), pending)
		}
		switch {
		case e.MaxRegions > 0 && len(e.regions) > e.MaxRegions:
			e.regions = e.regions[:e.MaxRegions]
			return status.RegionLimit
		case e.stopped():
			return status.FromContext(ctx)
		case e.notSufficient, e.dropShortcuts(new(attempt)), len(e.gaps) > 0 && !e.last:
			return status.Inaccurate
		case pending == 0 && len(e.backlog) == 0:
			if len(e.gaps) > 0 {
				return status.Inaccurate
			}
			return status.Optimal
		case e.outOfMemory(bytes):
			return status.MemoryLimit
		}
		e.analyseQueued()
		e.auditDue()
	}
}

func (e *explorer) analyseQueued() {
	share := quota
	if e.MaxRegions > 0 {
		share = min(share, (e.MaxRegions-len(e.regions))/shards+1)
	}
	type task struct{ shard, from, to int }
	var tasks []task
	for k := range shards {
		from := e.table.shards[k].settled
		for end := from + e.table.open(k, share); from < end; from += taskSize {
			tasks = append(tasks, task{k, from, min(from+taskSize, end)})
		}
	}
	e.each(len(tasks), func(w *worker, i int) {
		for t := tasks[i]; t.from < t.to && !e.stopped(); t.from++ {
			w.analyse(node(t.from<<shardBits | t.shard))
		}
	})
	e.table.settle()
}

func (e *explorer) auditDue() {
	var due []claims
	for len(e.backlog) > 0 && e.table.reached(&e.backlog[0].due) {
		due = append(due, e.backlog[0].claims...)
		e.backlog = e.backlog[1:]
	}
	e.each(len(due), func(w *worker, i int) { w.audit(&due[i]) })
	for _, c := range due {
		e.recycled = append(e.recycled, claims{c.list[:0], c.blockers[:0]})
	}
}

// each runs tasks on the workers, and gives each task a harvest of its own.
func (e *explorer) each(tasks int, run func(w *worker, task int)) {
	first := e.used
	for e.used += tasks; len(e.harvests) < e.used; {
		e.harvests = append(e.harvests, new(harvest))
	}
	for _, h := range e.harvests[first:e.used] {
		if last := len(e.recycled) - 1; last >= 0 && h.claims.list == nil {
			h.claims, e.recycled = e.recycled[last], e.recycled[:last]
		}
	}
	var next atomic.Int64
	e.spread(tasks, func(w *worker, _, _ int) {
		for i := int(next.Add(1)) - 1; i < tasks; i = int(next.Add(1)) - 1 {
			w.out = e.harvests[first+i]
			run(w, i)
		}
	})
}

// spread calls work once on each of up to most workers, and waits for them.
func (e *explorer) spread(most int, work func(w *worker, index, count int)) {
	count := max(1, min(most, e.Workers))
	for len(e.workers) < count {
		e.workers = append(e.workers, newWorker(e))
	}
	var group sync.WaitGroup
	for i := 1; i < count; i++ {
		group.Go(func() { work(e.workers[i], i, count) })
	}
	work(e.workers[0], 0, count)
	group.Wait()
}

// collect merges the round's harvests, in the order of their tasks.
func (e *explorer) collect() {
	const proposalsPerWorker = 512 // fewer are not worth waking a goroutine
	harvests, proposed := e.harvests[:e.used], 0
	for _, h := range harvests {
		proposed += len(h.proposals.hashes)
	}
	e.spread(min(shards, proposed/proposalsPerWorker), func(_ *worker, index, count int) {
		for _, h := range harvests {
			e.table.admit(&h.proposals, index*shards/count, (index+1)*shards/count)
		}
	})
	var fresh []claims
	for _, h := range harvests {
		e.regions = append(e.regions, h.regions...)
		e.gaps = append(e.gaps, h.gaps...)
		e.notSufficient = e.notSufficient || h.notSufficient
		if len(h.claims.list) > 0 {
			fresh, h.claims = append(fresh, h.claims), claims{}
		}
		h.regions, h.gaps = h.regions[:0], nil
		h.proposals.reset()
	}
	if len(fresh) > 0 {
		e.backlog = append(e.backlog, batch{e.table.mark(), fresh})
	}
	e.used = 0
}

func (e *explorer) usage() (pending, bytes int) {
	pending, bytes = e.table.usage()
	for _, b := range e.backlog {
		for i := range b.claims {
			bytes += b.claims[i].bytes()
		}
	}
	for _, h := range e.harvests {
		bytes += 8 * (cap(h.proposals.bases) + cap(h.proposals.hints.points) + 2*cap(h.proposals.hashes))
	}
	return pending, bytes + 4*cap(e.regions)
}
