// Package nbtest checks that a notebook's stored page is what it would write now.
package nbtest

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
)

// Rounding differs between processors and moves lines by fractions of a pixel,
// so pictures need only look alike.
const (
	shadeTolerance = 0.2  // of a channel's range, beyond which a pixel has changed
	pixelTolerance = 2e-4 // the share of the pixels that may change
)

// Check runs n, and fails unless the current folder holds its page.
func Check(t *testing.T, n nb.Notebook) {
	t.Helper()
	files, err := n.Files()
	if err != nil {
		t.Fatal(err)
	}
	if err := compare(os.DirFS("."), files); err != nil {
		t.Errorf("the page is stale; 'go generate ./notebooks' writes it again:\n%v", err)
	}
}

func compare(stored fs.FS, files map[string][]byte) error {
	pictures, err := fs.Glob(stored, "*.png")
	for _, name := range pictures {
		if files[name] == nil {
			err = errors.Join(err, fmt.Errorf("%s: it is no longer on the page, so delete it", name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		old, difference := fs.ReadFile(stored, name)
		switch {
		case difference != nil:
		case path.Ext(name) == ".png":
			difference = comparePictures(old, files[name])
		default:
			difference = compareTexts(string(old), string(files[name]))
		}
		if difference != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", name, difference))
		}
	}
	return err
}

func compareTexts(old, now string) error {
	a, b := strings.Split(strings.ReplaceAll(old, "\r\n", "\n"), "\n"), strings.Split(now, "\n")
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return fmt.Errorf("line %d is %q, and would be %q", i+1, a[i], b[i])
		}
	}
	if len(a) != len(b) {
		return fmt.Errorf("it has %d lines, and would have %d", len(a), len(b))
	}
	return nil
}

func comparePictures(old, now []byte) error {
	a, errA := png.Decode(bytes.NewReader(old))
	b, errB := png.Decode(bytes.NewReader(now))
	if err := errors.Join(errA, errB); err != nil {
		return err
	}
	size, changed := a.Bounds().Size(), 0
	if size != b.Bounds().Size() {
		return fmt.Errorf("its size is %v, and would be %v", size, b.Bounds().Size())
	}
	for y := range size.Y {
		for x := range size.X {
			if distance(a.At(x, y), b.At(x, y)) > shadeTolerance {
				changed++
			}
		}
	}
	if float64(changed) > pixelTolerance*float64(size.X*size.Y) {
		return fmt.Errorf("%d pixels would change", changed)
	}
	return nil
}

// distance returns the largest difference in a channel, from 0 to 1.
func distance(a, b color.Color) float64 {
	gap := func(u, v uint32) uint32 { return max(u, v) - min(u, v) }
	r1, g1, b1, _ := a.RGBA()
	r2, g2, b2, _ := b.RGBA()
	return float64(max(gap(r1, r2), gap(g1, g2), gap(b1, b2))) / 0xffff
}
