package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// isQPS reports whether text begins like a QPS or MPS file.
func isQPS(text []byte) bool {
	const start = 80 // of a line: JSON may be all one
	for line := range bytes.Lines(text) {
		if words := strings.Fields(string(line[:min(start, len(line))])); len(words) > 0 && words[0][0] != '*' {
			isKey := len(words) > 1 && words[1][0] == ':'
			return !isKey && slices.Contains([]string{"NAME", "ROWS", "OBJSENSE", "OBJNAME"}, strings.ToUpper(words[0]))
		}
	}
	return false
}

// parseQPS reads a QPS or MPS file. Only in fixed columns can a name hold
// spaces, so those are tried where the free form fails.
func parseQPS(text string) (*Problem, error) {
	free, fixed := newQPSReader(strings.Fields), newQPSReader(fixedFields)
	r, err := free, free.read(text)
	if err != nil {
		if fixedErr := fixed.read(text); fixedErr == nil || fixed.line > free.line {
			r, err = fixed, fixedErr
		}
	}
	if err != nil {
		return nil, fmt.Errorf("line %d: %w", r.line, err)
	}
	return r.problem()
}

// fixedFields returns the fields of a line that are not blank, or nil if anything stands between them.
func fixedFields(line string) (fields []string) {
	end := 0
	for _, span := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		from, to := min(span[0], len(line)), min(span[1], len(line))
		if strings.TrimSpace(line[end:from]) != "" {
			return nil
		}
		if field := strings.TrimSpace(line[from:to]); field != "" {
			fields = append(fields, field)
		}
		end = to
	}
	// Punched cards were numbered further right, but a number that runs on would be cut.
	if end < len(line) && strings.TrimSpace(line[end:end+1]) != "" {
		return nil
	}
	return fields
}

// read goes through the lines up to ENDATA.
func (r *qpsReader) read(text string) error {
	for line := range strings.Lines(text) {
		r.line++
		if trimmed := strings.TrimSpace(line); trimmed == "" || line[0] == '*' {
			continue
		}
		header, err := r.header(line)
		if !header {
			err = r.data(r.split(line))
		}
		if err != nil || r.section == "ENDATA" {
			return err
		}
	}
	return errors.New("the file ends without ENDATA, so it may be cut off")
}

// header begins a section if the line names one.
func (r *qpsReader) header(line string) (isHeader bool, err error) {
	if r.section != "" && (line[0] == ' ' || line[0] == '\t') {
		return false, nil
	}
	words := strings.Fields(line)
	section, rest := strings.ToUpper(words[0]), words[1:]
	switch section {
	case "NAME":
		rest = nil
	case "OBJSENSE", "OBJNAME":
	case "QSECTION":
		if len(rest) > 0 && !r.isObjective(strings.Join(rest, " ")) {
			return true, fmt.Errorf("QSECTION makes the row %s quadratic, and only linear constraints are supported", quote(rest[0]))
		}
		section, rest = "QUADOBJ", nil
	case "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ", "LAZYCONS", "USERCUTS":
		return true, fmt.Errorf("the section %s is not supported: only continuous problems with linear constraints are", section)
	default:
		if len(rest) > 0 { // free form lets data begin in the first column
			return false, nil
		}
		if !slices.Contains([]string{"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "ENDATA"}, section) {
			if strings.HasPrefix(r.section, "OBJ") {
				return false, nil
			}
			return true, fmt.Errorf("%s is not a section of an MPS file", quote(words[0]))
		}
	}
	if r.section = section; len(rest) > 0 {
		err = r.data(rest)
	}
	return true, err
}

func (r *qpsReader) data(fields []string) error {
	if len(fields) == 0 {
		return errors.New("the line does not keep to the fixed columns")
	}
	switch r.section {
	case "OBJSENSE":
		if sense := strings.ToUpper(fields[0]); !strings.HasPrefix(sense, "MIN") {
			return fmt.Errorf("OBJSENSE is %s, expected MIN: to maximise, negate the objective", quote(fields[0]))
		}
		return nil
	case "OBJNAME":
		r.objective = strings.Join(fields, " ")
		return nil
	case "ROWS":
		return r.declareRow(fields)
	case "COLUMNS":
		return r.column(fields)
	case "RHS", "RANGES":
		return r.limits(fields)
	case "BOUNDS":
		return r.bound(fields)
	case "QUADOBJ", "QMATRIX":
		return r.quadratic(fields)
	}
	return fmt.Errorf("%s stands before the section ROWS", quote(fields[0]))
}
