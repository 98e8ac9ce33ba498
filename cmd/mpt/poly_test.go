package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const triangleJSON = `{"A": [[-1, 0], [0, -1], [3, 1], [1, 1]], "b": [0, 0, 1, 5]}`

func TestPolyInfo(t *testing.T) {
	for input, want := range map[string]string{
		`{"V": [[0, 0], [2, 0], [0, 1], [1, 0]]}`: `{"dim":2,"affine_dim":2,"empty":false,"bounded":true,"facets":3,"vertices":3,"rays":0,"lines":0,"volume":1}`,
		`{"A": [[1, 0]], "b": [1]}`:               `{"dim":2,"affine_dim":2,"empty":false,"bounded":false,"facets":1,"vertices":1,"rays":1,"lines":1,"volume":null}`,
		`{"A": [[0]], "b": [-9]}`:                 `{"dim":1,"affine_dim":-1,"empty":true,"bounded":true,"facets":0,"vertices":0,"rays":0,"lines":0,"volume":0}`,
	} {
		if got := mptWithInput(t, input, "poly", "info", "-", "--json").expect(t, exitAnswer).stdout; got != want+"\n" {
			t.Errorf("got  %swant %s", got, want)
		}
	}
	mptWithInput(t, triangleJSON, "poly", "info", "-").expect(t, exitAnswer, "volume      0.1666666667")
}

func TestPolyConvert(t *testing.T) {
	input := tempFile(t, "triangle.json", triangleJSON)
	vertices := filepath.Join(filepath.Dir(input), "triangle.ext")
	mpt(t, "poly", "convert", input, "-o", vertices).expect(t, exitAnswer)
	if text, err := os.ReadFile(vertices); err != nil || !strings.Contains(string(text), " 1 1/3 0\n") {
		t.Errorf("wrote %s, error %v", text, err)
	}
	mpt(t, "poly", "convert", vertices).expect(t, exitAnswer, "H-representation", " 3 3 integer", " 1 -3 -1\n")
	mpt(t, "poly", "convert", input).expect(t, exitAnswer, `"V"`, "[0.3333333333333333, 0]")
	mpt(t, "poly", "convert", input, "--to", "h").expect(t, exitAnswer, `"b": [0, 0, 1]`)
}

func TestPolyWithoutAnswer(t *testing.T) {
	input := tempFile(t, "triangle.json", triangleJSON)
	mpt(t, "poly", "inof", input).expect(t, exitBadInput, "expected info or convert")
	mpt(t, "poly", "info").expect(t, exitBadInput, "a polyhedron file")
	mpt(t, "poly", "convert", input, "--to", "x").expect(t, exitBadInput, "expected h or v")
	mpt(t, "poly", "convert", input, "--to", "v", "-o", input+".ine").expect(t, exitBadInput, "does not fit")
	mpt(t, "poly", "convert", input, "-o", input).expect(t, exitBadInput, "overwrite")

	const dim = 40
	cube := fmt.Sprintf("begin\n%d %d integer\n", 2*dim, dim+1)
	for i := range 2 * dim {
		cube += fmt.Sprintln("1", strings.Repeat("0 ", i/2), 1-2*(i%2), strings.Repeat("0 ", dim-1-i/2))
	}
	output := input + ".ext"
	mptWithInput(t, cube+"end", "poly", "convert", "-", "-o", output, "--timeout", "10ms").expect(t, exitNoAnswer, "time limit")
	if _, err := os.Stat(output); err == nil {
		t.Error("a file was written without an answer")
	}
}
