package format

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// cddText returns a file of integer rows.
func cddText(form string, rows [][]int) string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = strings.Trim(fmt.Sprint(row), "[]")
	}
	return fmt.Sprintf("%s-representation\nbegin\n%d %d integer\n%s\nend\n", form, len(rows), len(rows[0]), strings.Join(lines, "\n"))
}

func cubeText(dim int) string {
	rows := make([][]int, 2*dim)
	for i := range rows {
		rows[i] = make([]int, dim+1)
		rows[i][0], rows[i][1+i%dim] = 1, 1-2*(i/dim)
	}
	return cddText("H", rows)
}

// cutPolytopeText has a vertex for each cut of the complete graph.
func cutPolytopeText(nodes int) string {
	rows := make([][]int, 1<<(nodes-1))
	for side := range rows {
		rows[side] = []int{1}
		for i := range nodes {
			for k := i + 1; k < nodes; k++ {
				rows[side] = append(rows[side], (side>>i^side>>k)&1)
			}
		}
	}
	return cddText("V", rows)
}

func randomPointsText(count int) string {
	rng, rows := rand.New(rand.NewPCG(1, 1)), make([][]int, count)
	for i := range rows {
		rows[i] = []int{1, rng.IntN(101) - 50, rng.IntN(101) - 50, rng.IntN(101) - 50}
	}
	return cddText("V", rows)
}

// BenchmarkConvert reads a polyhedron, converts it and writes it, and times
// cddlib's tools on the same text where they are installed. Their "cpu-ns/op"
// leaves out the start of the process. CDD_FILES may name a folder of further
// .ine and .ext files.
func BenchmarkConvert(b *testing.B) {
	inputs := [][2]string{{"cube10", cubeText(10)}, {"ccp6", cutPolytopeText(6)}, {"points200", randomPointsText(200)}}
	if folder := os.Getenv("CDD_FILES"); folder != "" {
		names, _ := filepath.Glob(filepath.Join(folder, "*.[ie][nx][et]"))
		for _, name := range names {
			text, err := os.ReadFile(name)
			if err != nil {
				b.Fatal(err)
			}
			inputs = append(inputs, [2]string{filepath.Base(name), string(text)})
		}
	}
	for _, input := range inputs {
		b.Run(input[0]+"/mpt4go", func(b *testing.B) {
			for b.Loop() {
				if err := WriteCDD(io.Discard, otherForm(b, readPolyhedronText(b, input[1]))); err != nil {
					b.Fatal(err)
				}
			}
		})
		for _, tool := range []string{"cddexec", "cddexec_gmp"} {
			b.Run(input[0]+"/"+tool, func(b *testing.B) {
				var spent time.Duration
				for b.Loop() {
					_, whole := runCddlib(b, tool, input[1])
					_, start := runCddlib(b, tool, cubeText(1))
					spent += whole - start
				}
				b.ReportMetric(float64(spent)/float64(b.N), "cpu-ns/op")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

// runCddlib returns what a tool of cddlib prints for the other form of text, and the CPU time that it took.
func runCddlib(t testing.TB, tool, text string) (string, time.Duration) {
	if _, err := exec.LookPath(tool); err != nil {
		t.Skipf("%s is not installed", tool)
	}
	var output bytes.Buffer
	cmd := exec.CommandContext(t.Context(), tool, "--rep")
	cmd.Stdin, cmd.Stdout = strings.NewReader(text), &output
	if err := cmd.Run(); err != nil {
		t.Fatal(err)
	}
	return output.String(), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}
