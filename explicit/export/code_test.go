package export_test

import (
	"errors"
	"fmt"
	"go/format"
	"go/parser"
	"go/token"
	"io"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/explicit"
	"github.com/mpt4go/mpt4go/explicit/export"
	"github.com/mpt4go/mpt4go/internal/specimen"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/status"
	"github.com/mpt4go/mpt4go/union"
)

// A unit is one of the laws that a test links into a program. The program reads
// lines with a unit's number and θ, and answers each with the region and the outputs.
type unit struct {
	variant
	id     string
	single bool
	code   *export.Code
}

func units(t *testing.T) (all []unit) {
	for _, v := range variants(t) {
		for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
			v.points = append(slices.Clip(v.points), specimen.Point{Theta: slices.Repeat([]float64{bad}, v.solution.Regions.Dim())})
		}
		for _, single := range []bool{false, true} {
			id := fmt.Sprint("law", len(all))
			all = append(all, unit{v, id, single, must(export.Compile(t.Context(), v.solution, export.Settings{Name: id, Single: single}))})
		}
	}
	return all
}

func questions(units []unit) io.Reader {
	var lines strings.Builder
	for k, u := range units {
		for _, p := range u.points {
			fmt.Fprintln(&lines, k, strings.Trim(fmt.Sprint(p.Theta), "[]"))
		}
	}
	return strings.NewReader(lines.String())
}

func checkAnswers(t *testing.T, units []unit, answers string) {
	lines := strings.Split(answers, "\n")
	for _, u := range units {
		t.Run(fmt.Sprintf("%s, single %t", u.name, u.single), func(t *testing.T) { u.check(t, lines) })
		lines = lines[len(u.points):]
	}
}

func (u unit) check(t *testing.T, lines []string) {
	e := must(explicit.New(t.Context(), u.solution, explicit.Settings{}))
	outputs, _ := e.Dims()
	want := make([]float64, outputs)
	for i, p := range u.points {
		var numbers []float64
		for _, word := range strings.Fields(lines[i]) {
			numbers = append(numbers, must(strconv.ParseFloat(word, 64)))
		}
		region, got := int(numbers[0]), numbers[1:]
		nearest, _ := e.EvalNearest(want, p.Theta)
		switch {
		case p.Inside() && region < 0:
			t.Fatalf("%v is lost", p.Theta)
		case !p.Inside():
			// Single precision cannot tell a θ within a few roundings of the rim from one on it.
			if region != -1 && !(u.single && nearest.Outside && nearest.Distance < 0x1p-21*floats.Norm(p.Theta, 2)) {
				t.Fatalf("%v is outside, but got region %d", p.Theta, region)
			}
		case u.single:
			// The report is of a search, and far along a ray the error grows with the value.
			if reported := u.code.Report().MaxError; !(p.Error(got, u.entries) <= min(2*float64(outputs)*reported+1e-6, 1e-5*u.blur)) {
				t.Fatalf("at %v got %v, want %v; the reported error is %g", p.Theta, got, p.Optimisers, reported)
			}
		case !(p.Error(got, u.entries) <= 1e-11*u.blur):
			t.Fatalf("at %v got %v, want %v", p.Theta, got, p.Optimisers)
		case len(u.solution.Regions.Containing(p.Theta)) == 1 && (region != nearest.Region || !floats.EqualApprox(got, want, 1e-13)):
			t.Fatalf("at %v got %v in region %d, but the evaluator %v in region %d", p.Theta, got, region, want, nearest.Region)
		}
	}
}

const cDriver = `#include <stdio.h>
#define ANSWER(law, LAW, real) { \
	real theta[LAW##_N_THETA], out[LAW##_N_OUT]; \
	for (int j = 0; j < LAW##_N_THETA; j++) { \
		double v; \
		if (scanf("%%lf", &v) != 1) return 1; \
		theta[j] = (real)v; \
	} \
	int region = law##_eval(theta, out); \
	printf("%%d", region); \
	for (int k = 0; region >= 0 && k < LAW##_N_OUT; k++) printf(" %%.17g", (double)out[k]); \
	puts(""); \
}
%s
int main(void)
{
	int unit;
%s
	while (scanf("%%d", &unit) == 1) {
%s
	}
	return 0;
}
`

func TestC(t *testing.T) {
	t.Parallel()
	f, units := newFolder(t, "cc"), units(t)
	// Two files for all the laws save the compiler's start, and show that no names clash.
	var laws, declarations, selfTests, cases strings.Builder
	for k, u := range units {
		laws.WriteString(text(t, u.code.WriteC))
		declarations.WriteString(text(t, u.code.WriteHeader) + text(t, func(w io.Writer) error { return u.code.WriteSelfTest(w, 20) }))
		fmt.Fprintf(&selfTests, "if (%s_selftest() != 0) return fputs(%q, stderr), 1;\n", u.id, u.name+" fails its self-test")
		fmt.Fprintf(&cases, "if (unit == %d) ANSWER(%s, %s, %s)\n", k, u.id, strings.ToUpper(u.id), map[bool]string{true: "float", false: "double"}[u.single])
	}
	f.write("laws.c", laws.String())
	f.write("main.c", fmt.Sprintf(cDriver, &declarations, &selfTests, &cases))
	f.cc("-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-o", "laws", "laws.c", "main.c")
	checkAnswers(t, units, f.run(questions(units), "./laws"))
}

const goDriver = `package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"
%s
)

var in = bufio.NewReader(os.Stdin)

func read[T float32 | float64](theta []T) {
	for j := range theta {
		var v float64
		fmt.Fscan(in, &v)
		theta[j] = T(v)
	}
}

func answer[T float32 | float64](region int, out []T) {
	wide := make([]float64, len(out))
	for k, v := range out {
		wide[k] = float64(v)
	}
	fmt.Println(region, strings.Trim(fmt.Sprint(wide), "[]"))
}

func main() {
	for {
		var unit int
		if _, err := fmt.Fscan(in, &unit); err != nil {
			return
		}
		switch unit {
%s
		}
	}
}
`

func TestGo(t *testing.T) {
	t.Parallel()
	f, units := newFolder(t, "go"), units(t)
	var imports, cases strings.Builder
	for k, u := range units {
		source := text(t, u.code.WriteGo)
		if string(must(format.Source([]byte(source)))) != source {
			t.Errorf("%s: gofmt would change the source", u.name)
		}
		if len(must(parser.ParseFile(token.NewFileSet(), "", source, parser.ImportsOnly)).Imports) > 0 {
			t.Errorf("%s: the source has imports", u.name)
		}
		f.write(u.id+"/law.go", source)
		fmt.Fprintf(&imports, "%q\n", "laws/"+u.id)
		fmt.Fprintf(&cases, "case %d: var theta [%s.NTheta]%s; read(theta[:]); out, region := %[2]s.Eval(theta); answer(region, out[:])\n",
			k, u.id, map[bool]string{true: "float32", false: "float64"}[u.single])
	}
	f.write("go.mod", "module laws\n\ngo 1.18\n")
	f.write("main.go", fmt.Sprintf(goDriver, &imports, &cases))
	checkAnswers(t, units, f.run(questions(units), "go", "run", "."))
}

func integrator(t *testing.T, horizon int) *plcp.Solution {
	return specimen.Solve(t, specimen.Condense(t, specimen.DoubleIntegrator(horizon)))
}

// The object file tells the truth about the tables, the state and the calls.
func TestCIsConstantAndCallsNothing(t *testing.T) {
	f := newFolder(t, "cc")
	newFolder(t, "nm")
	if runtime.GOOS != "linux" {
		t.Skip("nm prints sizes only for ELF")
	}
	code := must(export.Compile(t.Context(), integrator(t, 5), export.Settings{Single: true}))
	f.write("law.c", text(t, code.WriteC))
	f.cc("-O0", "-ffreestanding", "-fno-stack-protector", "-c", "law.c")
	var bytes int64
	for line := range strings.Lines(f.run(nil, "nm", "-S", "law.o")) {
		switch words := strings.Fields(line); {
		case len(words) == 4 && words[2] == "r":
			bytes += must(strconv.ParseInt(words[1], 16, 64))
		case len(words) != 4 || words[2] != "t" && words[3] != "law_eval":
			t.Errorf("the object has the symbol %s", line)
		}
	}
	if bytes != code.Report().Bytes {
		t.Errorf("the tables take %d bytes, but the report says %d", bytes, code.Report().Bytes)
	}
}

// countingDriver compiles the law as C++, with a number that counts its operations.
const countingDriver = `#include <stdio.h>
#include <stdint.h>
static long count;
struct Real {
	double v;
	Real(double v = 0) : v(v) {}
	Real operator-() const { return count++, -v; }
	void operator+=(Real b) { count++, v += b.v; }
};
#define OPERATOR(T, op) static T operator op(Real a, Real b) { return count++, a.v op b.v; }
OPERATOR(Real, -) OPERATOR(Real, *) OPERATOR(bool, <) OPERATOR(bool, >) OPERATOR(bool, <=) OPERATOR(bool, >=)
#define double Real
#include "law.c"
int main()
{
	long most = 0;
	for (Real theta[2], out[LAW_N_OUT]; scanf("%*d %lf %lf", &theta[0].v, &theta[1].v) == 2; count = 0)
		law_eval(theta, out), most = count > most ? count : most;
	printf("%ld", most);
}
`

func TestOperationsBoundTheWork(t *testing.T) {
	f, s := newFolder(t, "c++"), specimen.All(t)[0]
	code := must(export.Compile(t.Context(), s.Solution, export.Settings{}))
	f.write("law.c", text(t, code.WriteC))
	f.write("main.cc", countingDriver)
	f.run(nil, "c++", "-o", "count", "main.cc")
	most := must(strconv.Atoi(f.run(questions([]unit{{variant: variant{points: s.Points(t, 200)}}}), "./count")))
	if bound := code.Report().Operations; most > bound || most < bound/3 {
		t.Errorf("the most operations counted are %d, and the report says %d", most, bound)
	}
}

func TestSelfTestFindsADamagedTable(t *testing.T) {
	f := newFolder(t, "cc")
	code := must(export.Compile(t.Context(), integrator(t, 2), export.Settings{Single: true}))
	f.write("law.c", regexp.MustCompile(`(law_laws\S+ = \{\s+\{)`).ReplaceAllString(text(t, code.WriteC), "${1}0.001f + "))
	f.write("test.c", text(t, func(w io.Writer) error { return code.WriteSelfTest(w, 100) })+
		"#include <stdio.h>\nint main(void) { printf(\"%ld\", law_selftest()); return 0; }\n")
	f.cc("-O2", "-o", "test", "law.c", "test.c")
	if wrong := must(strconv.Atoi(f.run(nil, "./test"))); wrong == 0 || wrong > 50 {
		t.Errorf("%d vectors fail, want those of one law", wrong)
	}
}

func TestVectors(t *testing.T) {
	solution := integrator(t, 3)
	code := must(export.Compile(t.Context(), solution, export.Settings{Outputs: []int{0}}))
	headings, rows := readCSV(t, text(t, func(w io.Writer) error { return code.WriteVectors(w, 50) }))
	if want := []string{"theta[0]", "theta[1]", "region", "primal[0]", "tolerance of primal[0]"}; !slices.Equal(headings, want) || len(rows) != 50 {
		t.Fatalf("got %d rows under %q", len(rows), headings)
	}
	outside := 0
	for _, row := range rows {
		region, found := solution.Regions.Locate(row[:2])
		if !found {
			outside++
		}
		if region != int(row[2]) || found && math.Abs(must(solution.Regions.Eval(mpqp.Primal, row[:2]))[0]-row[3]) > 1e-12 || row[4] > 1e-11 {
			t.Errorf("the vector %v is wrong", row)
		}
	}
	if outside != 5 {
		t.Errorf("%d vectors are outside, want 5", outside)
	}
	if err := code.WriteVectors(io.Discard, 0); err == nil {
		t.Error("no error for no vectors")
	}
}

func TestPartialCode(t *testing.T) {
	partial := integrator(t, 2)
	partial.Status = status.TimeLimit
	if _, err := export.Compile(t.Context(), partial, export.Settings{}); !errors.Is(err, export.ErrPartial) {
		t.Fatalf("got %v, want ErrPartial", err)
	}
	f, code := newFolder(t, "cc"), must(export.Compile(t.Context(), partial, export.Settings{AllowPartial: true}))
	f.write("law.c", text(t, code.WriteC)+"int main(void) { double theta[] = {99, 99}, u[2]; return law_eval(theta, u) != LAW_NOT_EXPLORED; }\n")
	f.cc("-o", "law", "law.c")
	f.run(nil, "./law")
}

func TestCompileRefuses(t *testing.T) {
	solution := integrator(t, 2)
	sliver := func(lower, upper, gain float64) *plcp.Solution {
		return specimen.Solve(t, &mpqp.QuadraticProgram{
			H: mat.NewDense(1, 1, []float64{1}), PF: mat.NewDense(1, 1, []float64{gain}),
			Ath: mat.NewDense(2, 1, []float64{1, -1}), Bth: []float64{upper, -lower},
		})
	}
	for _, c := range []struct {
		solution *plcp.Solution
		settings export.Settings
		want     string
	}{
		{nil, export.Settings{}, "no Regions"},
		{&plcp.Solution{Status: status.Infeasible, Regions: must(union.New(2))}, export.Settings{}, export.ErrEmpty.Error()},
		{solution, export.Settings{Function: mpqp.Objective}, "quadratic"},
		{solution, export.Settings{ParameterNames: []string{"a"}}, "ParameterNames has length 1"},
		{solution, export.Settings{ParameterUnits: []string{"a"}}, "ParameterUnits has length 1"},
		{solution, export.Settings{OutputNames: []string{"a"}}, "OutputNames has length 1"},
		{solution, export.Settings{OutputUnits: []string{"a"}}, "OutputUnits has length 1"},
		{sliver(1e8, 1e8+1, 1), export.Settings{Single: true}, "cannot resolve"},
		{sliver(-1, 1, 1e40), export.Settings{Single: true}, "beyond the range"},
	} {
		if _, err := export.Compile(t.Context(), c.solution, c.settings); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.settings, err, c.want)
		}
	}
}
