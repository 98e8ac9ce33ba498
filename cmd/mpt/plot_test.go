package main

import (
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// drawn runs mpt plot, and returns the SVG.
func drawn(t *testing.T, args ...string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "picture.svg")
	mpt(t, append([]string{"plot", "-o", file}, args...)...).expect(t, exitAnswer)
	svg, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(svg)
}

func TestPlotShowsTheUsersNames(t *testing.T) {
	file := storedSolution(t, clippingProblem, exitAnswer)
	path := tempFile(t, "path.csv", "step,speed,gap\n0,50,1\n1,0,0\n")
	for flags, texts := range map[string][]string{
		"--labels --title=<a>":                 {">gap<", ">speed<", ">8<", ">&lt;a&gt;<"},
		"--color active":                       {">active constraints<"},
		"--color value":                        {">objective<"},
		"--function x2":                        {">brake<"},
		"--function x[0] --camera 30,40":       {">throttle<"},
		"--function dual-ub2 --kind regions":   {">dual-ub₂<"},
		"--function brake --axes speed --at 2": {">brake<", ">Slice at gap = 2<"},
		"--axes 2 --at 0.5,0 --names a,b":      {">b<", ">Slice at a = 0.5<"},
		"--view 0:0.5,":                        {">0.4<"},
		"--path " + path:                       {">50<"},
	} {
		svg := drawn(t, append(strings.Fields(flags), file)...)
		for _, text := range texts {
			if !strings.Contains(svg, text) {
				t.Errorf("%s: the picture lacks %s", flags, text)
			}
		}
	}
}

func TestPlotOtherThings(t *testing.T) {
	for text, args := range map[string][]string{
		"not explored": {storedSolution(t, clippingProblem, exitNoAnswer, "--max-regions", "2")},
		">z<":          {storedSolution(t, `{"M": 1, "Q": 1}`, exitAnswer)},
		">x₃<":         {tempFile(t, "a.json", `{"V": [[0, 0, 0], [1, 2, 3]]}`), tempFile(t, "b.yaml", "A: [[1, 1, 1]]\nb: 1\n")},
	} {
		if !strings.Contains(drawn(t, args...), text) {
			t.Errorf("the picture lacks %s", text)
		}
	}
}

func TestSolveAndPlotInOne(t *testing.T) {
	name := filepath.Join(t.TempDir(), "regions.png")
	mptWithInput(t, clippingProblem, "solve", "-", "--plot", name).expect(t, exitAnswer)
	file, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if config, err := png.DecodeConfig(file); err != nil || config.Width < 1000 {
		t.Errorf("got %+v, %v", config, err)
	}
}

func TestPlotRefusesBadUsage(t *testing.T) {
	file, dir := storedSolution(t, clippingProblem, exitAnswer), t.TempDir()
	for flags, want := range map[string]string{
		"--axes 1,3":       "a number from 1 to 2",
		"--axes gap,1":     "twice",
		"--function x3":    "x1 to x2",
		"--function fuel":  "expected one of: throttle, brake",
		"--color red":      "neighbor, active, value",
		"--view 1:0":       "increasing range",
		"--view 8:9":       "no region meets the view",
		"--axes 1 --at 17": "no region meets the slice",
		"--size 1,1":       "expected sides from 4",
		"--dpi 1000000":    "million pixels",
	} {
		mpt(t, append([]string{"plot", file, "-o", filepath.Join(dir, "p.png")}, strings.Fields(flags)...)...).expect(t, exitBadInput, want)
	}
	mpt(t, "plot", file).expect(t, exitBadInput, "needs -o")
	mptWithInput(t, clippingProblem, "plot", "-", "-o", filepath.Join(dir, "p.png")).expect(t, exitBadInput, "mpt solve PROBLEM")
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v behind", left)
	}
}

func TestPartialSolveIsDrawnAsPartial(t *testing.T) {
	name := filepath.Join(t.TempDir(), "regions.svg")
	mptWithInput(t, clippingProblem, "solve", "-", "--max-regions", "3", "--plot", name).expect(t, exitNoAnswer, "limit on regions")
	if svg, err := os.ReadFile(name); err != nil || !strings.Contains(string(svg), "not explored") {
		t.Errorf("the picture does not say that it is partial: %v", err)
	}
}
