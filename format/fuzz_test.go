package format

import (
	"bytes"
	"math"
	"strings"
	"testing"
)

// Whatever reads as a problem must be written, and read back, unchanged.
func FuzzReadProblem(f *testing.F) {
	for _, name := range []string{"variables.mat", "struct.mat", "order.mat", "order.npz"} {
		f.Add(sample(name))
	}
	for _, content := range []string{
		cleanJSON, cleanYAML, gzipped(cleanJSON), `{"M": [[1, 0], [0, 1]], "q": [1, 2], "Q": [1, 2]}`,
		`{"H": {"rows": 2, "cols": 2, "i": [0, 1], "j": [0, 1], "v": [1, 2]}, "lb": [null, -Infinity]}`,
		`{"A": [[1, 1], [0, 1]], "B": [0, 1], "C": [1, 0], "N": 3, "Q": [[1, 0], [0, 1]], "R": 1, "Qf": "lqr", "norm": 2, "blocks": [1, 2],
			"umin": -1, "track": "all", "input_names": "u", "state_set": {"V": [[0, 0], [1, 0], [0, 1]]}}`,
		`{"Q": 1, "A": [1, 2], "F": {"rows": 2, "cols": 1}, "A_t": [], "Q_t": 1, "equality_indices": [1]}`,
	} {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		p, err := ReadProblem(strings.NewReader(content))
		if err != nil {
			return
		}
		var first, second strings.Builder
		if err := WriteProblem(&first, p); err != nil {
			t.Fatal(err)
		}
		if err := WriteProblem(&second, mustReadProblem(t, first.String())); err != nil || first.String() != second.String() {
			t.Fatalf("%s became %s, %v", &first, &second, err)
		}
	})
}

// An archive's checksums would keep the fuzzer from the arrays in it.
func FuzzParseNPY(f *testing.F) {
	for _, header := range []string{
		"{'descr': '<f8', 'fortran_order': True, 'shape': (1, 2), }",
		"{'descr': '>U2', 'fortran_order': False, 'shape': (2,), }",
		"{'descr': '|b1', 'fortran_order': False, 'shape': (16,), }",
	} {
		f.Add([]byte(npyMagic + "\x01\x00" + string([]byte{byte(len(header)), 0}) + header + "0123456789abcdef"))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if v, err := parseNPY(data, new(budget)); err == nil && len(v.data) != v.rows*v.cols {
			t.Fatalf("%v has %d entries", v, len(v.data))
		}
	})
}

func FuzzReadPoints(f *testing.F) {
	for _, content := range []string{"1,2\n3,4\n", "title\na;b\n1,5;2\n", "\"b\"\t\"a\"\n1\t2\n", "# a b\n[1 2]\n", ",0,1\n0,1,2\n"} {
		f.Add(content, uint8(1))
	}
	f.Fuzz(func(t *testing.T, content string, size uint8) {
		dim := 1 + int(size%3)
		points, _ := ReadPoints(strings.NewReader(content), dim, []string{"a", "b", "c"}[:dim])
		for _, point := range points {
			if len(point) != dim || math.IsNaN(point[0]*0) {
				t.Fatalf("got the point %v", point)
			}
		}
	})
}

// Each file is sealed anew, so that the fuzzer gets past the checksum.
func FuzzReadSolution(f *testing.F) {
	f.Add(stored(f, stairs(2)))
	f.Add(stored(f, solvedClipping(f)))
	f.Fuzz(func(t *testing.T, file []byte) {
		s, err := ReadSolution(bytes.NewReader(sealed(file)))
		if err != nil {
			return
		}
		s.Regions.Locate(make([]float64, s.Regions.Dim()))
		for i := range s.Regions.Len() {
			if len(numbersOf(s.Regions, i)) == 0 {
				t.Fatalf("region %d has no numbers", i)
			}
		}
	})
}
