package mpc

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A prediction loses about as many digits as its modes grow over the horizon.
const (
	harmlessGrowth = 100 // needs no better feedback
	maxGrowth      = 1e6 // leaves ten digits
)

// feedback returns a gain on [1; θ] for each block. The QP's variables are the
// departures from that feedback, so that predictions do not grow with an
// unstable plant.
//
// For a quadratic cost the first choice is the optimal feedback without limits,
// which makes the Hessian block diagonal. For a norm it is none, which keeps the
// LP sparse.
func (s *stage) feedback() ([]*mat.Dense, error) {
	p, n := s.problem, height(s.x)
	dynamics := mul(s.x.Slice(0, n, 0, 1+s.dim), s.next)
	a, b := mul(dynamics, s.x.T()), mul(dynamics, s.u.T())
	held := slices.Max(p.blocks())
	if growth := math.Pow(spectralRadius(a), float64(held)); held > 1 && growth > maxGrowth {
		return nil, fmt.Errorf("an input is held for %d steps, over which the unstable plant grows by %.2g, too much for an accurate law: "+
			"expected a longer control_horizon, shorter blocks or a smaller N", held, growth)
	}

	gains := slices.Repeat([]*mat.Dense{mat.NewDense(height(s.u), 1+s.dim, nil)}, len(p.blocks()))
	if p.Norm == Quadratic {
		gains = s.optimalGains(s.form(s.costs), s.form(s.finalCosts))
	}
	if s.growth(gains) <= harmlessGrowth {
		return gains, nil
	}
	both := stack(s.x, s.u)
	if even := s.optimalGains(mul(both.T(), evenCost(a, b), both), mul(s.x.T(), s.x)); s.growth(even) < s.growth(gains)/harmlessGrowth {
		gains = even
	}
	if growth := s.growth(gains); growth > maxGrowth {
		return nil, fmt.Errorf("the predictions grow by %.2g over the horizon, too much for an accurate law: %w", growth, s.whyGrowth(a, b))
	}
	return gains, nil
}

func (s *stage) whyGrowth(a, b *mat.Dense) error {
	if (regulator{mul(stack(a.T(), b.T()).T()), evenCost(a, b)}).double() == nil {
		return errUnstabilisable(a, b)
	}
	return fmt.Errorf("%d free inputs cannot hold the unstable plant", len(s.problem.blocks()))
}

// optimalGains runs the Riccati recursion over the blocks for forms on s. It
// returns nil if that breaks down.
func (s *stage) optimalGains(cost, final *mat.Dense) []*mat.Dense {
	blocks, hold := s.problem.blocks(), stack(s.next, s.u)
	gains := make([]*mat.Dense, len(blocks))
	value := final
	for j, steps := range slices.Backward(blocks) {
		for range steps {
			value = sum(cost, mul(hold.T(), value, hold))
		}
		if gains[j] = minimiser(value, 1+s.dim); gains[j] == nil {
			return nil
		}
		loop := padded(s.size(), s.size(), 0, closedLoop(gains[j]))
		value = mul(symmetricPart(mul(loop.T(), value, loop)))
	}
	return gains
}

// growth returns the factor by which the fastest mode grows over the horizon under the gains.
func (s *stage) growth(gains []*mat.Dense) float64 {
	if gains == nil {
		return math.Inf(1)
	}
	theta, hold := identity(1+s.dim), stack(s.next, s.u)
	for j, steps := range s.problem.blocks() {
		now := mul(closedLoop(gains[j]), theta)
		for range steps {
			now = mul(hold, now)
		}
		theta = mul(selector(0, 1+s.dim, s.size()), now)
	}
	return spectralRadius(theta)
}
