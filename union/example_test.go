package union_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/polytope"
	"github.com/mpt4go/mpt4go/union"
)

func check[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// The absolute value on [−1, 2], as a piecewise affine function.
func Example() {
	piece := func(from, to, slope float64) union.Region {
		return union.Region{
			Set:       check(polytope.FromBounds([]float64{from}, []float64{to})),
			Functions: map[string]union.Function{"abs": check(union.Affine(mat.NewDense(1, 1, []float64{slope}), nil))},
		}
	}
	u := check(union.New(1, piece(-1, 0, -1), piece(0, 2, 1)))
	fmt.Println(u.Eval("abs", []float64{-0.25}))
	fmt.Println(u.Eval("abs", []float64{3}))
	fmt.Println(check(u.AsConvex(context.Background())).BoundingBox())
	// Output:
	// [0.25] <nil>
	// [] theta lies in no region
	// [-1] [2]
}

func ExamplePolyUnion_Difference() {
	ctx := context.Background()
	room := check(union.FromSets(2, check(polytope.FromBounds([]float64{0, 0}, []float64{4, 3}))))
	pillar := check(union.FromSets(2, check(polytope.FromBounds([]float64{1, 1}, []float64{2, 2}))))
	free := check(room.Difference(ctx, pillar))
	fmt.Printf("%d pieces, area %.4g, convex: %v\n", free.Len(), check(free.Volume(ctx)), check(free.IsConvex(ctx)))
	// Output: 4 pieces, area 11, convex: false
}
