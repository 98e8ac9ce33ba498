package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// ReadPoints reads points of dim coordinates, one on each line.
//
// Commas, semicolons, tabs or spaces separate the numbers, which may have
// decimal commas. A title, a header, empty rows and lines that begin with # or
// % are passed over. If the header has all of names, which may be nil, the
// columns are taken by name, and others may stand between them. There a name
// may be in another case, and have a unit in brackets after it.
func ReadPoints(r io.Reader, dim int, names []string) ([][]float64, error) {
	if dim <= 0 || len(names) != 0 && len(names) != dim {
		return nil, fmt.Errorf("points cannot have %d coordinates and %d names", dim, len(names))
	}
	data, err := readInput(r)
	if err == nil {
		data, err = decodeText(data)
	}
	if err != nil {
		return nil, err
	}
	if bytes.Count(data, []byte("\n")) > maxPointLines {
		return nil, fmt.Errorf("the file has more than the limit of %d lines", maxPointLines)
	}
	sheet := pointSheet{dim: dim, names: names}
	number := 0
	for text := range strings.Lines(string(data)) {
		if number++; len(text) > maxPointLineBytes {
			return nil, fmt.Errorf("line %d is longer than the limit of %d MiB", number, maxPointLineBytes>>20)
		}
		if err := sheet.add(sheetLine{number, trimLine(text)}); err != nil {
			return nil, err
		}
	}
	if err := sheet.finish(); err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(sheet.values, dim)), nil
}

// ReadPointsFile is [ReadPoints] for the named file.
func ReadPointsFile(name string, dim int, names []string) ([][]float64, error) {
	return readFile(name, func(r io.Reader) ([][]float64, error) { return ReadPoints(r, dim, names) })
}

type sheetLine struct {
	number int
	text   string
}

func (l sheetLine) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

// A pointSheet gathers points line by line. The first line that holds a point
// fixes the layout for the rest.
type pointSheet struct {
	dim   int
	names []string

	heading   sheetLine // the last line before the first point that reads as words
	commented bool      // the heading is a comment
	stray     sheetLine // the first line after it that reads as a faulty point

	separator rune
	columns   []int // of the coordinates; nil before the first point
	width     int   // cells in a line, at most
	headed    bool  // a header confirms the columns
	marks     decimalMarks

	values []float64
}

func (s *pointSheet) add(line sheetLine) error {
	switch {
	case isBlank(line.text):
		return nil
	case isComment(line.text):
		if s.columns == nil && (s.heading.number == 0 || s.commented) { // numpy.savetxt writes its header so
			s.heading, s.commented = sheetLine{line.number, strings.TrimLeft(line.text, "#% ")}, true
		}
		return nil
	case s.columns == nil:
		if found, err := s.findLayout(line); !found || err != nil {
			return err
		}
	}
	return s.addPoint(line, splitCells(line.text, s.separator))
}

// findLayout takes the layout from line if it holds a point, and otherwise
// notes it as part of what stands above the points.
func (s *pointSheet) findLayout(line sheetLine) (found bool, err error) {
	if s.lacksSecondValue(line) {
		return false, line.errorf("%s has 1 value, expected 2, separated as on line %d", quote(line.text), s.heading.number)
	}
	for _, separator := range separators {
		cells, header := splitCells(line.text, separator), splitCells(s.heading.text, separator)
		if separator == ',' && s.heading.number == 0 && isNumberedHeader(cells, s.dim) {
			s.heading, s.commented = line, false
			return false, nil
		}
		columns, width := s.chooseColumns(cells, header)
		if len(columns) != s.dim || slices.ContainsFunc(columns, func(j int) bool { return j >= len(cells) || !isNumeral(cells[j]) }) {
			continue
		}
		if s.stray.number > 0 {
			return false, s.explain(s.stray)
		}
		s.separator, s.columns, s.width, s.headed = separator, columns, width, len(header) == width
		return true, s.checkOrder(header)
	}
	switch _, numerals, others := likeliestCells(line.text); {
	case others == 0:
		return false, s.explain(firstLine(s.stray, line))
	case numerals >= others:
		s.stray = firstLine(s.stray, line)
	case s.stray.number > 0 && s.heading.number > 0 && !s.commented:
		return false, s.explain(s.stray)
	default:
		s.heading, s.commented, s.stray = line, false, sheetLine{}
	}
	return false, nil
}

// lacksSecondValue keeps "1,5;" under "a;b" from passing for two values.
func (s *pointSheet) lacksSecondValue(line sheetLine) bool {
	header := s.heading.text
	return s.dim == 2 && !s.commented && isNumeral(line.text) && !strings.Contains(header, ",") &&
		(len(splitCells(header, ';')) == 2 || len(splitCells(header, '\t')) == 2)
}

// columnOf returns the cell of a header that names a parameter, or −1. The cell
// may have a unit in brackets after the name, or be in another case.
func (s *pointSheet) columnOf(header []string, name string) int {
	if j := slices.Index(header, name); j >= 0 {
		return j
	}
	return slices.IndexFunc(header, func(cell string) bool {
		bare := cell
		if unit := strings.LastIndexAny(cell, "(["); unit > 0 {
			bare = strings.TrimSpace(cell[:unit])
		}
		return !slices.Contains(s.names, cell) && (bare == name || strings.EqualFold(bare, name) && !slices.Contains(s.names, bare))
	})
}

// isNumberedHeader recognises ",0,1", which pandas writes above columns without names.
func isNumberedHeader(cells []string, dim int) bool {
	if len(cells) != dim+1 || cells[0] != "" {
		return false
	}
	for j, cell := range cells[1:] {
		if cell != strconv.Itoa(j) {
			return false
		}
	}
	return true
}

func firstLine(a, b sheetLine) sheetLine {
	if a.number > 0 {
		return a
	}
	return b
}

// chooseColumns returns the cells that would be coordinates under a header.
func (s *pointSheet) chooseColumns(cells, header []string) (columns []int, width int) {
	for _, name := range s.names {
		if j := s.columnOf(header, name); j >= 0 && !slices.Contains(columns, j) {
			columns = append(columns, j)
		}
	}
	if len(columns) == s.dim && (!s.commented || len(header) == len(cells)) {
		return columns, len(header)
	}
	first := max(0, slices.IndexFunc(cells, func(cell string) bool { return cell != "" }))
	if len(header) == s.dim+1 && header[0] == "" { // the row labels of pandas and R
		first = 1
	}
	columns = nil
	for j := first; j < len(cells); j++ {
		columns = append(columns, j)
	}
	return columns, len(cells)
}

// checkOrder refuses a header that puts one parameter in another's column.
func (s *pointSheet) checkOrder(header []string) error {
	for k, name := range s.names {
		if j := s.columnOf(header, name); s.headed && j >= 0 && j != s.columns[k] {
			return s.heading.errorf("%s is parameter %d but heads column %d: name all the columns, as %s",
				quote(name), k+1, j+1, strings.Join(s.names, ", "))
		}
	}
	return nil
}

func (s *pointSheet) addPoint(line sheetLine, cells []string) error {
	if len(cells) > s.width || len(cells) <= slices.Max(s.columns) {
		return line.errorf("%s has %s, expected %d as in the lines before", quote(line.text), countValues(len(cells)), s.width)
	}
	if !s.headed && strings.Join(cells[:s.columns[0]], "") != "" {
		return line.errorf("%s has a value left of the columns of the lines before", quote(line.text))
	}
	if len(s.values)+s.dim > maxEntries {
		return line.errorf("there are more than the limit of %d numbers", maxEntries)
	}
	for _, j := range s.columns {
		x, ok := parseNumeral(cells[j])
		if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
			return notANumber(line, j, cells[j])
		}
		if err := s.marks.note(line, cells[j]); err != nil {
			return err
		}
		s.values = append(s.values, x)
	}
	return nil
}

// explain tells why a line above the first point is none.
func (s *pointSheet) explain(line sheetLine) error {
	cells, _, _ := likeliestCells(line.text)
	if j := slices.IndexFunc(cells, func(cell string) bool { return !isNumeral(cell) }); j >= 0 {
		return notANumber(line, j, cells[j])
	}
	return line.errorf("%s has %s, expected %d (one for each parameter)", quote(line.text), countValues(len(cells)), s.dim)
}

func notANumber(line sheetLine, column int, cell string) error {
	if cell == "" {
		return line.errorf("column %d is empty, expected a number", column+1)
	}
	return line.errorf("column %d is %s, expected a finite number", column+1, quote(cell))
}

func countValues(n int) string {
	if n == 1 {
		return "1 value"
	}
	return fmt.Sprintf("%d values", n)
}

func (s *pointSheet) finish() error {
	switch {
	case s.stray.number > 0:
		return s.explain(s.stray)
	case s.columns == nil:
		return errors.New("the file holds no points, expected a line of numbers for each")
	case s.width == 1:
		return s.marks.checkSingleColumn(s.headed && !s.commented && !strings.Contains(s.heading.text, ","))
	case s.separator != ';': // only locales with a decimal comma write semicolons
		return s.marks.checkGrouping()
	}
	return nil
}
