package lookup

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/mpt4go/mpt4go/internal/kernel"
	"github.com/mpt4go/mpt4go/internal/partition"
)

// A builder is the memory of one goroutine.
type builder struct {
	*partition.Partition
	solver *partition.Solver
	slack  float64

	path              []branch // to the node in hand
	rows              []partition.Row
	functions, values kernel.Matrix
}

// A crew has a builder for each processor.
type crew []*builder

func newCrew(p *partition.Partition, slack float64) crew {
	c := make(crew, runtime.GOMAXPROCS(0))
	for k := range c {
		c[k] = &builder{Partition: p, solver: p.NewSolver(), slack: slack}
	}
	return c
}

// each does the jobs 0 to n−1, unless the context ends first.
func (c crew) each(ctx context.Context, n int, job func(b *builder, i int)) {
	var next atomic.Int64
	var done sync.WaitGroup
	for _, b := range c[:min(n, len(c))] {
		done.Go(func() {
			for i := next.Add(1) - 1; i < int64(n) && ctx.Err() == nil; i = next.Add(1) - 1 {
				job(b, int(i))
			}
		})
	}
	done.Wait()
}
