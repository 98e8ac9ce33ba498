package mpqp_test

import (
	"bytes"
	"context"
	"log/slog"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/lcp"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/polytope"
	"github.com/mpt4go/mpt4go/status"
)

// bemporad is example 7.1 of Bemporad, Morari, Dua and Pistikopoulos (2002).
func bemporad() *mpqp.QuadraticProgram {
	p := &mpqp.QuadraticProgram{
		H:  mat.NewDense(2, 2, []float64{1.5064, 0.4838, 0.4838, 1.5258}),
		PF: mat.NewDense(2, 2, []float64{9.6652, 5.2115, 7.0732, -7.0879}),
		Lb: filled(2, -2), Ub: filled(2, 2),
	}
	p.Ath, p.Bth = parameterBox(2, 1.5)
	return p
}

// crowded returns a problem with some thousands of regions.
func crowded() *mpqp.QuadraticProgram { return dice{rand.New(rand.NewPCG(1, 2))}.program(8, 24, 4) }

func TestBemporad2002(t *testing.T) {
	solution := solveVerified(t, bemporad(), status.Optimal)
	if solution.Regions.Len() != 9 {
		t.Fatalf("%d regions, want the paper's 9", solution.Regions.Len())
	}
	center, _ := solution.Regions.Locate([]float64{0, 0})
	if gain := mat.Row(nil, 0, solution.Regions.Function(center, mpqp.Primal).Linear()); !floats.EqualApprox(gain, []float64{-5.486, -5.513}, 1e-3) {
		t.Errorf("the gain without constraints is %v, want the first row of −H⁻¹F", gain)
	}
	box := checked(polytope.FromBounds(filled(2, -1.5), filled(2, 1.5)))
	if !checked(checked(solution.FeasibleSet(t.Context())).Equal(t.Context(), box)) {
		t.Error("the feasible set is not the box of parameters")
	}
}

func TestWorkersAndMethodsChangeNoRegion(t *testing.T) {
	degenerate := crowded()
	degenerate.H, degenerate.PF = nil, nil
	degenerate.Lb, degenerate.Ub = filled(8, -1), filled(8, 1)
	for _, p := range []*mpqp.QuadraticProgram{crowded(), degenerate} {
		want := checked(p.Solve(t.Context(), plcp.Settings{Workers: 1})).Regions
		for _, s := range []plcp.Settings{{Workers: 2}, {Workers: 7}, {Workers: 3, Method: lcp.Lemke}} {
			got := checked(p.Solve(t.Context(), s)).Regions
			if got.Len() != want.Len() || got.Len() < 500 {
				t.Fatalf("%+v: %d regions, want %d", s, got.Len(), want.Len())
			}
			for i := 0; i < got.Len(); i += 7 {
				_, b := got.Set(i).Inequalities()
				if _, wantB := want.Set(i).Inequalities(); !slices.Equal(b, wantB) {
					t.Fatalf("%+v: region %d differs", s, i)
				}
			}
		}
	}
}

func TestLimitsLeaveAPartialSolution(t *testing.T) {
	p := crowded()
	interrupted, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, s := range map[status.Code]plcp.Settings{
		status.RegionLimit: {MaxRegions: 40},
		status.MemoryLimit: {MaxMemory: 200 << 10},
		status.TimeLimit:   {MaxTime: time.Nanosecond},
		status.Interrupted: {Progress: func(regions, _ int) {
			if regions > 20 {
				cancel()
			}
		}},
	} {
		ctx := t.Context()
		if want == status.Interrupted {
			ctx = interrupted
		}
		solution := checked(p.Solve(ctx, s))
		if count := solution.Regions.Len(); solution.Status != want || count == 0 && want != status.TimeLimit || s.MaxRegions > 0 && count != s.MaxRegions {
			t.Fatalf("%v with %d regions, want %v", solution.Status, count, want)
		}
		if faults := checked(p.Verify(t.Context(), solution, mpqp.VerifySettings{})).Faults; len(faults) > 0 {
			t.Errorf("%v: %v", want, faults[0])
		}
		if _, err := solution.FeasibleSet(t.Context()); err == nil {
			t.Errorf("%v: a partial solution gave its feasible set", want)
		}
	}
	if solution := checked(bemporad().Solve(t.Context(), plcp.Settings{MaxRegions: 9})); solution.Status != status.Optimal {
		t.Errorf("a limit that is met exactly gave %v", solution.Status)
	}
}

func TestSolveRefusesBadInput(t *testing.T) {
	for message, spoil := range map[string]func(*mpqp.QuadraticProgram, *plcp.Settings){
		"least eigenvalue is -1": func(p *mpqp.QuadraticProgram, _ *plcp.Settings) { p.H = mat.NewDense(2, 2, []float64{1, 2, 2, 1}) },
		"bth":                    func(p *mpqp.QuadraticProgram, _ *plcp.Settings) { p.Bth[1] = math.NaN() },
		"pF":                     func(p *mpqp.QuadraticProgram, _ *plcp.Settings) { p.PF = mat.NewDense(3, 2, nil) },
		"no parameters":          func(p *mpqp.QuadraticProgram, _ *plcp.Settings) { p.PF, p.Ath, p.Bth = nil, nil, nil },
		"Workers":                func(_ *mpqp.QuadraticProgram, s *plcp.Settings) { s.Workers = -1 },
		"ZeroTol":                func(_ *mpqp.QuadraticProgram, s *plcp.Settings) { s.ZeroTol = 0.1 },
	} {
		p, s := bemporad(), plcp.Settings{}
		spoil(p, &s)
		if _, err := p.Solve(t.Context(), s); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("got the error %v, want one with %q", err, message)
		}
	}
}

// symmetric returns a problem that is the same for −θ and −x but for its last
// variable, which softens half the rows. Small integers make it degenerate.
func (r dice) symmetric(integers bool) *mpqp.QuadraticProgram {
	const n, d = 5, 3
	draw := func(count int) []float64 {
		v := r.vector(count)
		for i := 0; integers && i < count; i++ {
			v[i] = float64(r.IntN(3) - 1)
		}
		return v
	}
	p := &mpqp.QuadraticProgram{H: scaledIdentity(n, 1), F: filled(n, 0), PF: mat.NewDense(n, d, append(draw((n-1)*d), filled(d, 0)...))}
	p.Ath, p.Bth = parameterBox(d, 3)
	p.F[n-1] = float64(r.IntN(3) - 1)
	constraint{append(filled(n-1, 0), -1), 0.5, filled(d, 0)}.addInequality(p)
	var images []constraint
	for k := range 6 {
		c := constraint{append(draw(n-1), -float64(k%2)), float64(r.IntN(2) + 1 - k%2), draw(d)}
		image := c.times(-1)
		image.a[n-1], image.b = c.a[n-1], c.b
		c.addInequality(p)
		images = append(images, image)
	}
	for _, c := range images {
		c.addInequality(p)
	}
	return p
}

func TestMirroredProblems(t *testing.T) {
	mirrored := 0
	for seed := range uint64(24) {
		p := dice{rand.New(rand.NewPCG(seed, 3))}.symmetric(seed%3 > 0)
		var log bytes.Buffer
		checked(p.Solve(t.Context(), plcp.Settings{Logger: slog.New(slog.NewTextHandler(&log, nil))}))
		if !strings.Contains(log.String(), "mirrored=false") {
			mirrored++
		}
		solveVerified(t, p, status.Optimal)
	}
	if mirrored < 6 || mirrored == 24 {
		t.Errorf("the mirror lasted in %d of 24 problems, want both kinds", mirrored)
	}
}
