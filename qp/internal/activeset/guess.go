package activeset

import (
	"context"
	"math"

	"github.com/mpt4go/mpt4go/qp/internal/model"
	"github.com/mpt4go/mpt4go/status"
)

const (
	// fewChanges is the number of modifications that cost about one factorisation.
	fewChanges = 4
	maxGuesses = 30
)

// guess brings the working set near the optimal one by exchanging all violated
// constraints and wrong signs at once, for as long as their number falls. Any
// consistent working set is a valid start for the dual method, and this spares
// it one solve for each active constraint.
func (s *Solver) guess(ctx context.Context) status.Code {
	var before []int8
	for fewest, guesses := math.MaxInt, 0; guesses < maxGuesses; guesses++ {
		if code := s.tick(ctx); code != running {
			return code
		}
		s.correct(ctx)
		s.snap()
		s.Update()
		if !s.consistent() {
			clear(s.Side)
			copy(s.Side, before)
			clear(s.X)
			clear(s.Y)
			s.Load(ctx)
			s.Update()
			break
		}
		changes, extent := 0, s.Extent()
		for k := range s.Hi {
			if s.betterSide(k, extent) != s.Side[k] {
				changes++
			}
		}
		if changes <= fewChanges || changes >= fewest {
			break
		}
		fewest, before = changes, append(before[:0], s.Side...)
		for k := range s.Hi {
			s.Side[k] = s.betterSide(k, extent)
		}
		s.Load(ctx)
		s.UpdateGradient()
	}
	return running
}

func (s *Solver) betterSide(k int, extent float64) int8 {
	if s.wrongSign(k) {
		return 0
	}
	if amount, side := s.Violation(k); s.Side[k] == 0 && amount > 0 && !s.Excused(k, amount, side, model.Tight, extent) {
		return int8(side)
	}
	return s.Side[k]
}

// consistent reports whether the working set's equations were met, however roughly.
func (s *Solver) consistent() bool {
	const rough = 1e-6
	extent := s.Extent()
	for _, k := range s.working {
		gap := s.Value[k] - s.Limit(k, float64(s.Side[k]))
		if !(math.Abs(gap) <= rough*s.Norm[k]*extent) {
			return false
		}
	}
	return true
}
