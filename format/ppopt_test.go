package format

import (
	"strings"
	"testing"
)

func TestReadPPOPT(t *testing.T) {
	got := mustReadProblem(t, `{"Q": [[2, 0], [0, 4]], "H": [[1], [3]], "c": [[5], [6]],
		"A": [[1, 0], [1, 1], [0, 1]], "b": [7, 8, 9], "F": [-1, -2, -3], "equality_indices": 1,
		"A_t": [1, -1], "b_t": [1, 1], "Q_t": 10, "c_t": 11, "c_c": 12}`)
	sameProblem(t, got, mustReadProblem(t, `{"H": [[2, 0], [0, 4]], "pF": [1, 3], "f": [5, 6],
		"A": [[1, 0], [0, 1]], "b": [7, 9], "pB": [-1, -3], "Ae": [1, 1], "be": 8, "pE": -2,
		"Ath": [1, -1], "bth": [1, 1], "pY": 5, "pC": 11, "c": 12}`))
}

func TestWritePPOPT(t *testing.T) {
	p := mustReadProblem(t, `{"H": [[2, 1], [0, 1]], "pY": 3, "c": 4, "A": [1, 3], "pB": -1, "Ae": [1, 1], "be": 2,
		"lb": [-6, null], "ub": [null, 5]}`)
	var text strings.Builder
	if err := WritePPOPT(&text, must(NewPPOPT(p.QP))); err != nil {
		t.Fatal(err)
	}
	const want = `{"Q":[[2,0.5],[0.5,1]],"H":[[0],[0]],"c":[[0],[0]],"A":[[1,1],[1,3],[-1,0],[0,1]],` +
		`"b":[[2],[0],[6],[5]],"F":[[0],[-1],[0],[0]],"A_t":[],"equality_indices":[0],"Q_t":[[6]],"c_c":[[4]]}`
	if got := strings.Join(strings.Fields(text.String()), ""); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if back := mustReadProblem(t, text.String()).QP; back.PY.At(0, 0) != 3 || back.Sizes().Equalities != 1 {
		t.Errorf("it reads back as %+v", back)
	}
}

func TestPPOPTIsNeverGuessed(t *testing.T) {
	for content, want := range map[string]string{
		`{"Q": 1, "H": 1, "c": 1, "A": 1, "b": 1, "F": 1}`:   "needs the field A_t",
		`{"H": 1, "f": 1, "pF": 1, "A_t": 1}`:                `because of A_t: unknown field "f"`,
		`{"Q": 1, "A": 1, "A_t": [], "equality_indices": 1}`: "indices count from 0",
	} {
		_, err := ReadProblem(strings.NewReader(content))
		errorMentions(t, err, want)
	}
}
