package format

import (
	"bytes"
	"compress/gzip"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/lcp"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/sparse"
)

// cleanJSON states cleanProblem: two variables, one inequality and one parameter.
const cleanJSON = `{"H": [[2, 0.5], [0.5, 1]], "f": [1, -1], "c": 3, "pF": [[1], [2]],
"A": [[1, 3]], "b": [4], "pB": [[-1]], "lb": [0, null], "ub": [null, 5],
"Ath": [[1], [-1]], "bth": [6, 7], "parameter_names": ["θ"], "variable_names": ["left", "right"]}
`

func cleanProblem() *Problem {
	return &Problem{
		QP: &mpqp.QuadraticProgram{
			H: mat.NewDense(2, 2, []float64{2, 0.5, 0.5, 1}), F: []float64{1, -1}, C: 3, PF: mat.NewDense(2, 1, []float64{1, 2}),
			A: mat.NewDense(1, 2, []float64{1, 3}), B: []float64{4}, PB: mat.NewDense(1, 1, []float64{-1}),
			Lb: []float64{0, math.Inf(-1)}, Ub: []float64{math.Inf(1), 5},
			Ath: mat.NewDense(2, 1, []float64{1, -1}), Bth: []float64{6, 7},
		},
		ParameterNames: []string{"θ"}, VariableNames: []string{"left", "right"},
	}
}

func mustReadProblem(t *testing.T, content string) *Problem {
	t.Helper()
	p, err := ReadProblem(strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func sameProblem(t *testing.T, got, want *Problem) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v %+v %+v\nwant %+v %+v %+v", got, got.QP, got.LCP, want, want.QP, want.LCP)
	}
}

func errorMentions(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %q, want one with %q", err, want)
	}
}

func gzipped(content string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return b.String()
}

// encodingsOf returns text as various systems save it.
func encodingsOf(text string) map[string]string {
	files := map[string]string{
		"plain":     text,
		"gzip":      gzipped(text),
		"UTF-8 BOM": "\ufeff" + text,
		"CRLF":      strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":        strings.ReplaceAll(text, "\n", "\r"),
	}
	for name, e := range map[string]encoding.Encoding{
		"UTF-16LE BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE BOM": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE BOM": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE BOM": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		files[name], _ = e.NewEncoder().String(files["CRLF"])
	}
	return files
}

func TestSpellingsOfOneProblem(t *testing.T) {
	files := encodingsOf(cleanJSON)
	files["jsonencode"] = `{"H":[[2,0.5],[0.5,1]],"f":[1,-1],"c":3,"pF":[1,2],"A":[1,3],"b":4,"pB":-1,"Ae":[],"be":[],
		"lb":[0,null],"ub":[null,5],"Ath":[1,-1],"bth":[6,7],"parameter_names":"θ","variable_names":["left","right"]}`
	files["json.dump"] = `{"H":[[2.0,5e-1],[0.5,1.0]],"f":[[1],[-1]],"c":[[3]],"pF":[[1],[2]],"A":[[1,3]],"b":[[4]],"pB":[[-1]],
		"Ae":null,"pE":[[]],"lb":[[0],[-Infinity]],"ub":[[Infinity,5]],"Ath":[[1],[-1]],"bth":[6,7],
		"parameter_names":["\u03b8"],"variable_names":["left","right"]}`
	for name, content := range files {
		t.Run(name, func(t *testing.T) { sameProblem(t, mustReadProblem(t, content), cleanProblem()) })
	}
}

func TestLowerAndUpperCaseQDiffer(t *testing.T) {
	sameProblem(t, mustReadProblem(t, `{"M": 2, "q": 3, "Q": [4, 5]}`), &Problem{LCP: &lcp.LinearComplementarityProblem{
		M: mat.NewDense(1, 1, []float64{2}), Q: []float64{3}, PQ: mat.NewDense(1, 2, []float64{4, 5}),
	}})
}

func TestFlatListsTakeTheirShapeFromOtherFields(t *testing.T) {
	for content, want := range map[string]mpqp.Sizes{
		`{"A": [1, 2], "b": 1}`:                           {Variables: 2, Inequalities: 1},
		`{"A": [1, 2], "b": [1, 1]}`:                      {Variables: 1, Inequalities: 2},
		`{"A": [1, 2], "pB": [1, 2, 3]}`:                  {Variables: 2, Inequalities: 1, Parameters: 3},
		`{"pF": [1, 2], "Ath": [1, 2], "bth": 1}`:         {Variables: 1, Parameters: 2},
		`{"pF": [1, 2], "parameter_names": "t"}`:          {Variables: 2, Parameters: 1},
		`{"H": 1, "A": [1, 2], "pB": [3, 4]}`:             {Variables: 1, Inequalities: 2, Parameters: 1},
		`{"f": [1, 2], "A": {"rows": 0, "cols": 7}}`:      {Variables: 2},
		`{"f": {"rows":1, "cols":3, "i":0, "j":2,"v":1}}`: {Variables: 3},
	} {
		if got := mustReadProblem(t, content).QP.Sizes(); got != want {
			t.Errorf("%s has the sizes %+v, want %+v", content, got, want)
		}
	}
}

func TestSparseStaysSparse(t *testing.T) {
	p := mustReadProblem(t, `{"H": {"rows": 100000, "cols": 100000, "i": [5, 5, 0], "j": [5, 5, 0], "v": [1, 2, 4]}}`)
	if h, ok := p.QP.H.(*sparse.Matrix); !ok || h.At(5, 5) != 3 || h.At(0, 0) != 4 {
		t.Errorf("H is a %T with %v at (5, 5)", p.QP.H, p.QP.H.At(5, 5))
	}
}

func TestWriteProblemReadsBack(t *testing.T) {
	want := cleanProblem()
	want.QP.F = []float64{math.Pi * 1e-200, 1e21 / 3}
	want.QP.H, _ = sparse.New(2, 2, []int{1}, []int{1}, []float64{0.1})
	want.VariableNames = []string{`"\`, "<&>"}
	var text strings.Builder
	if err := WriteProblem(&text, want); err != nil {
		t.Fatal(err)
	}
	sameProblem(t, mustReadProblem(t, text.String()), want)
	errorMentions(t, WriteProblem(&text, &Problem{}), "0 kinds")
}

func TestBadProblems(t *testing.T) {
	for content, want := range map[string]string{
		``:                                      "empty",
		`[1, 2]`:                                "expected an object",
		`{}`:                                    "no variables",
		`{"H": [[1, 0], [0`:                     `line 1, column 18, in "H": the file is cut off`,
		"{\"f\": [1,\n 2,]}":                    `line 2, column 4, in "f": found "]"`,
		`{"f": [0x10]}`:                         `found "0x10"`,
		"// note\n{}":                           "no comments",
		`{"f": 1} {"f": 2}`:                     "expected the end of the file",
		`{"f": 1, "f": 2}`:                      `"f" is given twice`,
		`{"f": 1, "h": 2}`:                      `did you mean "H"`,
		`{"f": 1, "Aeq": 2}`:                    `did you mean "Ae"`,
		`{"f": 1, "beq": 2}`:                    `did you mean "be"`,
		`{"f": 1, "A_theta": 2}`:                `did you mean "Ath"`,
		`{"H": 1, "f": 1, "A": 1, "B": 2}`:      `did you mean "b"`,
		`{"f": 1, "zebra": 2}`:                  `unknown field "zebra": the fields are H f c`,
		`{"f": [1, NaN]}`:                       "f[1] is NaN",
		`{"f": [1, 1e999]}`:                     "f[1] is +Inf",
		`{"H": [[1, 0], [null, 1]]}`:            "H[1][0] is null",
		`{"lb": [Infinity]}`:                    "lb[0] is +Inf",
		`{"ub": [NaN]}`:                         "ub[0] is NaN",
		`{"f": [1, "2"]}`:                       `f[1] is the text "2"`,
		`{"H": [[1, 0], [0, true]]}`:            "H[1][1] is true",
		`{"H": [[1, 0], [0]]}`:                  "H[1] has length 1, expected 2",
		`{"H": [[1, 0], 3]}`:                    "H[1] is the number 3",
		`{"H": [[[1]]]}`:                        "three dimensions",
		`{"H": [1, 2]}`:                         "H has length 2, expected a square matrix",
		`{"H": 1, "c": [1, 2]}`:                 "c is a list of 2, expected one number",
		`{"f": [[1, 2], [3, 4]]}`:               "f is 2×2, expected a list",
		`{"H": 1, "f": [1, 2]}`:                 "f has length 2, expected one entry for each variable: 1, since H is 1×1",
		`{"f": [1, 2], "A": [1, 2, 3]}`:         "A has length 3, expected one column for each variable: 2",
		`{"A": [1, 2]}`:                         "A is ambiguous",
		`{"A": [1, 2], "pB": [3, 4]}`:           "A is ambiguous",
		`{"H": 1, "pF": 1, "bth": 1}`:           "bth has length 1, expected 0",
		`{"H": {"rows": 1}}`:                    `H has no "cols"`,
		`{"H": {"rows": 1e9, "cols": 1e9}}`:     "H.rows is 1000000000, above the limit",
		`{"H": {"rows": 1, "cols": 1, "I": 0}}`: `did you mean "i"`,
		`{"H": {"rows": 1, "cols": 1, "v": 1}}`: "lengths 0, 0 and 1",
		`{"H": {"rows": 1, "cols": 1, "i": 1}}`: "H.i[0] is 1, expected a whole number from 0 to 0",
		`{"f":[1,2], "variable_names":"x"}`:     "variable_names has length 1",
		`{"f":1, "variable_names":1}`:           "expected a list of names",
		`{"f":1, "variable_names":"a\nb"}`:      "control characters",
		"{\"f\":1,\"variable_names\":\"\xb5\"}": "save the file as UTF-8",
		`{"V": [[1]]}`:                          "polyhedron",
		`{"f":` + strings.Repeat("[", 1e6):      "nested",
		gzipped(cleanJSON)[:40]:                 "gzip data is cut off",
	} {
		_, err := ReadProblem(strings.NewReader(content))
		errorMentions(t, err, want)
	}
}

// allocatedBy returns the bytes that work allocates.
func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestSmallGzipOfGigabytes(t *testing.T) {
	content := strings.Repeat(gzipped(strings.Repeat(" ", 4<<20)), 1000)
	var err error
	if allocated := allocatedBy(func() { _, err = ReadProblem(strings.NewReader(content)) }); allocated > 64<<20 {
		t.Errorf("allocated %d bytes", allocated)
	}
	errorMentions(t, err, "larger than the limit")
}

func TestProblemWithinAnotherObject(t *testing.T) {
	_, err := ReadProblem(strings.NewReader(`{"ans": 3, "p": {"H": 1}}`))
	errorMentions(t, err, `"p": if it is the problem`)
}
