package mpc_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpc"
)

func TestZeroOrderHoldMatchesClosedForms(t *testing.T) {
	const w, ts = 3.0, 0.7
	sin, cos := math.Sincos(w * ts)
	slow := -math.Expm1(-1e-6) / 1e-6
	for name, c := range map[string]struct{ continuous, want mpc.Plant }{
		"oscillator": {
			mpc.Plant{A: matrix(vec{0, 1}, vec{-w * w, 0}), B: matrix(vec{0}, vec{1}), F: vec{0, 2}, Ts: ts},
			mpc.Plant{A: matrix(vec{cos, sin / w}, vec{-w * sin, cos}), B: matrix(vec{(1 - cos) / w / w}, vec{sin / w}), F: vec{2 * (1 - cos) / w / w, 2 * sin / w}},
		},
		"integrators in odd units": {
			mpc.Plant{A: matrix(vec{0, 1e5}, vec{0, 0}), B: matrix(vec{0}, vec{1e9}), Ts: 2},
			mpc.Plant{A: matrix(vec{1, 2e5}, vec{0, 1}), B: matrix(vec{2e14}, vec{2e9})},
		},
		"stiff": {
			mpc.Plant{A: diagonal(-1e9, -1e-6), B: matrix(vec{1e9}, vec{1}), Ts: 1},
			mpc.Plant{A: diagonal(0, math.Exp(-1e-6)), B: matrix(vec{1}, vec{slow})},
		},
	} {
		c.continuous.Continuous = true
		got := must(c.continuous.Discrete())
		if got.Continuous || !mat.EqualApprox(got.A, c.want.A, 1e-14) || !mat.EqualApprox(got.B, c.want.B, 1e-14) || !near(got.F, c.want.F, 1e-14) {
			t.Errorf("%s: got A = %v, B = %v, F = %v", name, mat.Formatted(got.A), mat.Formatted(got.B), got.F)
		}
	}
}
