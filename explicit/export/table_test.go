package export_test

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/mpt4go/mpt4go/explicit/export"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/status"
)

type tableRegion struct {
	A, F [][]float64
	B, G []float64
}

type tableWriter func(context.Context, io.Writer, *plcp.Solution, export.Settings) (*export.Report, error)

func table(t *testing.T, write tableWriter, solution *plcp.Solution, s export.Settings) string {
	t.Helper()
	var b strings.Builder
	if report := must(write(t.Context(), &b, solution, s)); report.Bytes != int64(b.Len()) {
		t.Errorf("the table has %d bytes, but the report says %d", b.Len(), report.Bytes)
	}
	return b.String()
}

func readCSV(t *testing.T, content string) (headings []string, rows [][]float64) {
	t.Helper()
	records := must(csv.NewReader(strings.NewReader(content)).ReadAll())
	for _, record := range records[1:] {
		row := make([]float64, len(record))
		for j, cell := range record {
			row[j] = must(strconv.ParseFloat(cell, 64))
		}
		rows = append(rows, row)
	}
	return records[0], rows
}

func regionsOfCSV(rows [][]float64) (regions []tableRegion) {
	for _, row := range rows {
		if int(row[0]) == len(regions) {
			regions = append(regions, tableRegion{A: [][]float64{}, B: []float64{}})
		}
		r, slope, constant := &regions[int(row[0])], row[3:len(row)-1], row[len(row)-1]
		if row[1] == 0 {
			r.A, r.B = append(r.A, slope), append(r.B, constant)
		} else {
			r.F, r.G = append(r.F, slope), append(r.G, constant)
		}
	}
	return regions
}

// violation is relative to the terms of each row.
func (r tableRegion) violation(theta []float64) float64 {
	worst := math.Inf(-1)
	for i, a := range r.A {
		terms := math.Abs(r.B[i])
		for j, v := range a {
			terms += math.Abs(v * theta[j])
		}
		if excess := floats.Dot(a, theta) - r.B[i]; terms > 1e-14 {
			worst = max(worst, excess/terms)
		} else {
			worst = max(worst, 0)
		}
	}
	return worst
}

func TestTables(t *testing.T) {
	for _, v := range variants(t) {
		t.Run(v.name, func(t *testing.T) {
			var got struct{ Regions []tableRegion }
			if err := json.Unmarshal([]byte(table(t, export.WriteJSON, v.solution, export.Settings{})), &got); err != nil {
				t.Fatal(err)
			}
			if _, rows := readCSV(t, table(t, export.WriteCSV, v.solution, export.Settings{})); !reflect.DeepEqual(regionsOfCSV(rows), got.Regions) {
				t.Error("the CSV has other numbers than the JSON")
			}
			for _, p := range v.points {
				holding, within := 0, 0
				for _, r := range got.Regions {
					if violation := r.violation(p.Theta); violation > 1e-12 {
						continue
					} else if violation < -1e-12 {
						within++
					}
					holding++
					x := make([]float64, len(r.G))
					for k, g := range r.G {
						x[k] = floats.Dot(r.F[k], p.Theta) + g
					}
					if !(p.Error(x, v.entries) <= 1e-10*v.blur) {
						t.Fatalf("at %v got %v, want %v", p.Theta, x, p.Optimisers)
					}
				}
				if within > 1 && !v.overlaps || p.Inside() != (holding > 0) {
					t.Fatalf("%v is in %d regions, and within %d", p.Theta, holding, within)
				}
			}
		})
	}
}

func TestPartialTables(t *testing.T) {
	partial := integrator(t, 2)
	partial.Status = status.RegionLimit
	for mark, write := range map[string]tableWriter{`"partial":true`: export.WriteJSON, "explored_region,": export.WriteCSV} {
		var b strings.Builder
		if _, err := write(t.Context(), &b, partial, export.Settings{}); !errors.Is(err, export.ErrPartial) || b.Len() > 0 {
			t.Errorf("got %v and %d bytes, want ErrPartial", err, b.Len())
		}
		if !strings.Contains(table(t, write, partial, export.Settings{AllowPartial: true}), mark) {
			t.Errorf("the table lacks %s", mark)
		}
	}
}
