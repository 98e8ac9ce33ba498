package interior

import (
	"context"
	"math"

	"github.com/mpt4go/mpt4go/qp/internal/fma"
)

// inside is the share of the way to the boundary that a step goes.
const inside = 0.995

// iterate takes one step.
func (s *solver) iterate(ctx context.Context) {
	s.factorize(ctx)
	for i := range s.barriers {
		b := &s.barriers[i]
		b.target = -b.slack * b.dual
	}
	s.direction()
	if len(s.barriers) > 0 {
		mean := s.meanProduct(0, 0)
		centring := math.Pow(min(1, s.meanProduct(s.lengths.primal, s.lengths.dual)/mean), 3)
		for i := range s.barriers {
			b := &s.barriers[i]
			b.target += centring*mean - b.dSlack*b.dDual
		}
		s.direction()
	}
	primal, dual := s.lengths.primal, s.lengths.dual
	fma.AddScaled(s.X, primal, s.step)
	for k, dy := range s.step[len(s.X):] {
		s.Y[k] += dual * dy
	}
	for i := range s.barriers {
		b := &s.barriers[i]
		b.slack += primal * b.dSlack
		b.dual += dual * b.dDual
	}
}

// factorize eliminates the barriers into the diagonal.
func (s *solver) factorize(ctx context.Context) {
	n, rows := len(s.X), s.A.Rows
	clear(s.kkt.Shift)
	for _, b := range s.barriers {
		if b.k < rows {
			s.kkt.Shift[n+b.k] = b.slack / b.dual
		} else {
			s.kkt.Shift[b.k-rows] += b.dual / b.slack
		}
	}
	s.kkt.Factorize(ctx)
}

func (s *solver) residual(b *barrier) float64 { return b.sign*(s.Value[b.k]-b.limit) + b.slack }

// direction solves for the Newton step to the barriers' targets, and finds its lengths.
func (s *solver) direction() {
	n, rows := len(s.X), s.A.Rows
	for j, g := range s.Gradient {
		s.step[j] = -g
	}
	for k, v := range s.Value[:rows] {
		s.step[n+k] = s.Hi[k] - v
	}
	for i := range s.barriers {
		if b := &s.barriers[i]; b.k < rows {
			s.step[n+b.k] = -s.residual(b) - b.target/b.dual
		} else {
			s.step[b.k-rows] -= b.sign * (b.target + b.dual*s.residual(b)) / b.slack
		}
	}
	s.kkt.Solve(s.step)
	primal, dual := 1/inside, 1/inside
	for i := range s.barriers {
		b := &s.barriers[i]
		if b.k < rows {
			b.dDual = s.step[n+b.k]
			b.dSlack = (b.target - b.slack*b.dDual) / b.dual
		} else {
			b.dSlack = -s.residual(b) - b.sign*s.step[b.k-rows]
			b.dDual = (b.target - b.dual*b.dSlack) / b.slack
		}
		if b.slack+primal*b.dSlack < 0 {
			primal = -b.slack / b.dSlack
		}
		if b.dual+dual*b.dDual < 0 {
			dual = -b.dual / b.dDual
		}
	}
	// H ties the dual residual to x, so only a linear program can take two lengths.
	if len(s.H.Values()) > 0 {
		primal = min(primal, dual)
		dual = primal
	}
	s.lengths.primal, s.lengths.dual = inside*primal, inside*dual
}

// meanProduct returns the mean of slack·dual after steps of the given lengths.
func (s *solver) meanProduct(primal, dual float64) float64 {
	sum := 0.0
	for _, b := range s.barriers {
		sum += (b.slack + primal*b.dSlack) * (b.dual + dual*b.dDual)
	}
	return sum / float64(len(s.barriers))
}
