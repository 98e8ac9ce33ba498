package nb

import (
	_ "embed"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mpt4go/mpt4go/plotting"
)

//go:embed notebook_test.go
var source string

func sample(page *Page) {
	// # A <title>
	say := func(x float64) {
		// This stays in the code.
		page.Printf("%.2f", x)
	}

	// Rounding changes neither a tie nor a sign.
	say(0.125 + 1e-15)
	say(-1e-17)
	page.Show("A line", Must(plotting.TimeSeries("t", []float64{0, 1}, plotting.Series{Values: []float64{0, 1}})))
}

func TestResultsFollowTheCodeThatGaveThem(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	if err := (Notebook{Source: source, Run: sample}).write(folder); err != nil {
		t.Fatal(err)
	}
	for name, parts := range map[string][]string{
		markdownFile: {
			"# A <title>\n\n```go\nsay := func(x float64) {\n\t// This stays in the code.\n",
			"}\n```\n\nRounding changes neither a tie nor a sign.\n\n```go\nsay(0.125",
			"```text\n0.12\n0.00\n```\n\n![A line](figure1.png)\n",
		},
		htmlFile:      {"<title>A &lt;title&gt; ·", `<img src="figure1.png" alt="A line">`},
		"figure1.png": {"PNG"},
	} {
		for _, part := range parts {
			if content := Must(os.ReadFile(filepath.Join(folder, name))); !strings.Contains(string(content), part) {
				t.Errorf("%s lacks %q:\n%s", name, part, content)
			}
		}
	}
}

func TestNoCodeIsHidden(t *testing.T) {
	if _, err := split("package p\nfunc run() {\n\thidden()\n\t// # Title\n}", "run"); err == nil {
		t.Error("code above the title was accepted")
	}
}
