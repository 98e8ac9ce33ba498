package union

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestTranslate(t *testing.T) {
	// f(θ) = θ₀² + 2θ₀θ₁ + 3θ₀ + 5, moved to (1e9, −2).
	f, err := Quadratic(mat.NewDense(2, 2, []float64{1, 2, 0, 0}), []float64{3, 0}, 5)
	if err != nil {
		t.Fatal(err)
	}
	moved, err := f.Translate([]float64{1e9, -2})
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := moved.Eval([]float64{1e9 + 0.5, -1}); got[0] != 7.75 {
		t.Errorf("near the offset: got %v, want 7.75", got[0])
	}
	if want := mat.NewDense(1, 2, []float64{7 - 2e9, -2e9}); !mat.Equal(moved.Linear(), want) {
		t.Errorf("Linear: got %v, want %v", moved.Linear(), want)
	}
	if got, want := moved.Constant()[0], 1e18-7e9+5; math.Abs(got-want) > 256 {
		t.Errorf("Constant: got %v, want %v", got, want)
	}
	if _, err := f.Translate([]float64{1}); err == nil {
		t.Error("an offset of the wrong length was accepted")
	}
}
