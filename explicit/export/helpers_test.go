package export_test

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/mpt4go/mpt4go/internal/specimen"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/reduce"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A variant is the solution of a specimen, whole or reduced.
type variant struct {
	name     string
	solution *plcp.Solution
	entries  []int // nil for all
	points   []specimen.Point
	blur     float64
	overlaps bool
}

func variants(t *testing.T) (all []variant) {
	for _, s := range specimen.All(t) {
		points, overlap := s.Points(t, 100), s.Name == "masses"
		all = append(all,
			variant{s.Name, s.Solution, nil, points, s.Blur, false},
			variant{s.Name + ", reduced", must(reduce.Solution(t.Context(), s.Solution, reduce.Settings{Outputs: []int{0}, Overlap: overlap})), []int{0}, points, s.Blur, overlap})
	}
	return all
}

func text(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// A folder holds the sources of a program.
type folder struct {
	t   *testing.T
	dir string
}

// newFolder skips the test on a machine without the tool.
func newFolder(t *testing.T, tool string) folder {
	if _, err := exec.LookPath(tool); err != nil {
		t.Skip(err)
	}
	return folder{t, t.TempDir()}
}

func (f folder) write(name, content string) {
	f.t.Helper()
	path := filepath.Join(f.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		f.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		f.t.Fatal(err)
	}
}

func (f folder) run(input io.Reader, command ...string) string {
	f.t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(f.t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = f.dir, input, &stderr
	cmd.Env = append(os.Environ(), "ASAN_OPTIONS=detect_leaks=0", "GOWORK=off", "GOFLAGS=")
	out, err := cmd.Output()
	if err != nil {
		f.t.Fatalf("%s: %v\n%.2000s", command[0], err, &stderr)
	}
	return string(out)
}

// cc runs the C compiler with every warning as an error.
func (f folder) cc(args ...string) {
	f.t.Helper()
	f.run(nil, append([]string{
		"cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Wdouble-promotion", "-Wmissing-prototypes", "-Wvla", "-Werror",
	}, args...)...)
}
