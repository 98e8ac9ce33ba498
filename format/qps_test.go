package format_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/sparse"
)

const freeQPS = `* every kind of row and bound
NAME demo
OBJSENSE
    MIN
ROWS
 L less
 N cost
 G more
 E same
 N spare
 L lessRange
 G moreRange
 E sameUp
 E sameDown
 L never
COLUMNS
 x cost 1.5 less 1
 x more 2 same 3
 x spare 9 lessRange 4
 y moreRange 5 sameUp 6
y sameDown 7D0 never 8
 fx cost -1
 fr cost 0
 mi cost 0
 pl cost 0
 neg cost 0
RHS
 rhs cost 10 less 1
 rhs more 2 same 3
 rhs lessRange 4 moreRange 5
 rhs sameUp 6 sameDown 7
 rhs never 1e30
RANGES
 lessRange -1 moreRange -2
 sameUp 3 sameDown -4
BOUNDS
 UP bnd x 4
 LO bnd y -1
 UP bnd y 1e30
 FX bnd fx 2
 FR bnd fr
 UP bnd mi 3
 MI bnd mi 0
 UP bnd pl 3
 PL bnd pl
 UP bnd neg -2
QUADOBJ
 x x 2
 x y 1
 y y 4
ENDATA
`

func TestQPSSections(t *testing.T) {
	both := strings.Replace(freeQPS, "QUADOBJ\n", "QMATRIX\n y x 1\n", 1)
	for _, text := range []string{freeQPS, both, strings.ReplaceAll(freeQPS, "\n", "\r\n")} {
		p, err := format.ReadProblem(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		q, inf := p.QP, math.Inf(1)
		for name, c := range map[string][2][]float64{
			"f and c": {append(q.F, q.C), {1.5, 0, -1, 0, 0, 0, 0, -10}},
			"A for x": {mat.Col(nil, 0, q.A), {1, -2, 4, -4, 0, 0, 0, 0, 0, 0}},
			"A for y": {mat.Col(nil, 1, q.A), {0, 0, 0, 0, 5, -5, 6, -6, 7, -7}},
			"b":       {q.B, {1, -2, 4, -3, 7, -5, 9, -6, 7, -3}},
			"Ae, be":  {append(mat.Row(nil, 0, q.Ae), q.Be...), {3, 0, 0, 0, 0, 0, 0, 3}},
			"lb":      {q.Lb, {0, -1, 2, -inf, -inf, 0, -inf}},
			"ub":      {q.Ub, {4, inf, 2, inf, 3, inf, -2}},
			"H":       {{q.H.At(0, 0), q.H.At(0, 1), q.H.At(1, 0), q.H.At(1, 1)}, {2, 1, 1, 4}},
		} {
			if !slices.Equal(c[0], c[1]) {
				t.Errorf("%s: got %v, want %v", name, c[0], c[1])
			}
		}
		if _, ok := q.A.(*sparse.Matrix); !ok || p.VariableNames[6] != "neg" {
			t.Errorf("A is a %T, and the names are %v", q.A, p.VariableNames)
		}
	}
}

func TestQPSFixedColumns(t *testing.T) {
	card := func(kind, a, b, u, c, v string) string {
		return fmt.Sprintf(" %-2s %-8s  %-8s  %12s   %-8s  %12s\n", kind, a, b, u, c, v)
	}
	text := "NAME          TWO WORDS\nROWS\n" + card("N", "THE COST", "", "", "", "") + card("G", "ROW 1", "", "", "", "") +
		"COLUMNS\n" + card("", "X 1", "THE COST", "2.", "ROW 1", ".5") +
		"RHS\n" + card("", "", "ROW 1", "3", "", "") + "BOUNDS\n" + card("UP", "B 1", "X 1", "9", "", "") + "ENDATA\n"
	p, err := format.ReadProblem(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	got := []float64{p.QP.F[0], p.QP.A.At(0, 0), p.QP.B[0], p.QP.Ub[0]}
	if want := []float64{2, -0.5, -3, 9}; !slices.Equal(got, want) || p.VariableNames[0] != "X 1" {
		t.Errorf("got %v for %q, want %v", got, p.VariableNames, want)
	}
	if _, err := format.ReadProblem(strings.NewReader(strings.Replace(text, " .5", "1..", 1))); err == nil || !strings.Contains(err.Error(), "line 6") {
		t.Errorf("error %v, want one for line 6", err)
	}
}

func TestQPSRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{" fx cost -1", " M1 'MARKER' 'INTORG'", `line 22: the integer marker "M1" ("INTORG")`},
		{" fx cost -1", " M1 MARKER INTORG", `the integer marker "M1"`},
		{" FR bnd fr", " BV bnd fr", "BV makes a variable integer"},
		{" FR bnd fr", " XX bnd fr", `bound type is "XX"`},
		{" FR bnd fr", " FR other fr", `the sets "bnd" and "other"`},
		{" FR bnd fr", " UP", "expected a bound"},
		{"    MIN", "    MAX", "negate the objective"},
		{"ENDATA", "", "without ENDATA"},
		{"QUADOBJ", "QCMATRIX less", "QCMATRIX is not supported"},
		{"QUADOBJ", "QSECTION less", "only linear constraints"},
		{"QUADOBJ", "QUAD", `"QUAD" is not a section`},
		{" y y 4", " y x 1", "given twice"},
		{" y y 4", " y z 1", `column "z" is not declared`},
		{" fx cost -1", " fx cots -1", `row "cots" is not declared`},
		{" fx cost -1", " fx cost nan", "not a number"},
		{" fx cost -1", " fx cost 1e999", "expected a finite number"},
		{" G more", " G less", "declared twice"},
		{"rhs never 1e30", "rhs less 2", "twice in RHS"},
		{"rhs never 1e30", "rhs never -1e30", "-Inf"},
	} {
		_, err := format.ReadProblem(strings.NewReader(strings.Replace(freeQPS, c[0], c[1], 1)))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q: error %v, want one with %q", c[1], err, c[2])
		}
	}
}

func FuzzQPS(f *testing.F) {
	f.Add(freeQPS)
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := format.ReadProblem(strings.NewReader("NAME\n" + text)); err == nil && p.QP.Validate() != nil {
			t.Error("an invalid problem was read")
		}
	})
}
