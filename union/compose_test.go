package union

import (
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestCompose(t *testing.T) {
	// f(s) = s₀² + 2s₀s₁ + 3s₁ + 5 at s − (1, 0), and s = (θ₀ + θ₁ + 1, 2θ₁).
	f, _ := Quadratic(mat.NewDense(2, 2, []float64{1, 2, 0, 0}), []float64{0, 3}, 5)
	f, _ = f.Translate([]float64{1, 0})
	inner, _ := Affine(mat.NewDense(2, 2, []float64{1, 1, 0, 2}), []float64{1, 0})
	c, err := f.Compose(inner)
	if err != nil {
		t.Fatal(err)
	}
	if !mat.Equal(c.Quadratic(), mat.NewDense(2, 2, []float64{1, 3, 3, 5})) ||
		!mat.Equal(c.Linear(), mat.NewDense(1, 2, []float64{0, 6})) || c.Constant()[0] != 5 {
		t.Errorf("got Y = %v, c = %v, k = %v", c.Quadratic(), c.Linear(), c.Constant())
	}
	if twice, _ := inner.Compose(inner); !mat.Equal(twice.Linear(), mat.NewDense(2, 2, []float64{1, 3, 0, 4})) {
		t.Errorf("an affine function twice: got F = %v", twice.Linear())
	}
	if _, err := inner.Compose(f); err == nil {
		t.Error("a quadratic inner function was accepted")
	}
}

func TestComposeDoesNotCancel(t *testing.T) {
	square, _ := Quadratic(mat.NewDense(1, 1, []float64{1}), nil, 0)
	steep, _ := Affine(mat.NewDense(1, 1, []float64{0x1p40}), []float64{-0x1p40})
	c, _ := square.Compose(steep)
	if got, _ := c.Eval([]float64{1 + 3*0x1p-40}); got[0] != 9 {
		t.Errorf("got %v, want 9", got[0])
	}
}
