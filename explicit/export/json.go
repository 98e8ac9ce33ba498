package export

import (
	"bufio"
	"encoding/json"
	"io"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/union"
)

// JSON writes the regions Aθ ≤ b with the law Fθ + g of the named function.
func JSON(w io.Writer, regions *union.PolyUnion, function string) error {
	type region struct {
		A [][]float64 `json:"A"`
		B []float64   `json:"b"`
		F [][]float64 `json:"F"`
		G []float64   `json:"g"`
	}
	out := bufio.NewWriter(w)
	out.WriteString(`{"regions":[`)
	for i := range regions.Len() {
		set, law := regions.Set(i), regions.Function(i, function)
		a, b := set.Inequalities()
		ae, be := set.Equalities()
		r := region{A: rowsOf(a, len(b), 1), B: append([]float64{}, b...), G: law.Constant()}
		r.F = rowsOf(law.Linear(), len(r.G), 1)
		for _, sign := range []float64{1, -1} {
			r.A = append(r.A, rowsOf(ae, len(be), sign)...)
			for _, v := range be {
				r.B = append(r.B, sign*v)
			}
		}
		text, err := json.Marshal(r)
		if err != nil {
			return err
		}
		if i > 0 {
			out.WriteString(",\n")
		}
		out.Write(text)
	}
	out.WriteString("]}\n")
	return out.Flush()
}

func rowsOf(m mat.Matrix, n int, sign float64) [][]float64 {
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = mat.Row(nil, i, m)
		for j := range rows[i] {
			rows[i][j] *= sign
		}
	}
	return rows
}
